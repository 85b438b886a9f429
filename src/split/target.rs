//! The machine that `target=` names: `native`, or `triple[:cpu[:features]]`.

use crate::mlir::{self, Unknown};

#[derive(Clone, Debug, Default)]
pub struct Target {
    pub triple: String,
    /// Empty for the triple's default.
    pub cpu: String,
    /// Changes to the processor's features, such as `+avx2,-fma`.
    pub features: String,
    pub data_layout: String,
    pub index_bits: u32,
    /// The width of the vectors that LLVM would use, or 0 if there are none.
    pub vector_bits: u32,
    /// Whether vector loads and stores can be masked at little cost.
    pub has_masks: bool,
    pub floats: Floats,
}

/// How a function computes with floats. A caller that knows the function may clear the first two.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Floats {
    /// Each result is rounded to nearest in its own type, and denormals are kept. Otherwise no
    /// test on floats is decided.
    pub is_ieee: bool,
    /// Doubles and their square roots are instructions, which a cut on integers may use.
    pub is_allowed: bool,
    /// The back end rounds `llvm.fmuladd` once.
    pub fuses_f32: bool,
    pub fuses_f64: bool,
}

impl Target {
    pub fn parse(text: &str) -> Result<Self, String> {
        let name = if text == "native" { &mlir::host_target() } else { text };
        let mut parts = name.splitn(3, ':');
        let [triple, cpu, features] = [(); 3].map(|()| parts.next().unwrap_or_default());
        let triple = mlir::normal_triple(triple);
        if let Some(bare) = features.split_terminator(',').find(|f| !f.starts_with(['+', '-'])) {
            return Err(format!("the feature '{bare}' needs a + or a - before it"));
        }
        let (widths, data_layout) =
            mlir::look_up_target(&triple, cpu, features).map_err(|unknown| match unknown {
                Unknown::Triple => format!(
                    "unknown target '{text}': use 'native', or a triple with an optional \
                     processor, such as aarch64-linux-gnu:cortex-a72"
                ),
                Unknown::Cpu => format!(
                    "unknown processor '{cpu}': `llc -mtriple={triple} -mcpu=help` lists them"
                ),
                Unknown::Feature => format!(
                    "unknown feature in '{features}': `llc -mtriple={triple} -mattr=help` lists them"
                ),
            })?;
        Ok(Self {
            triple,
            cpu: cpu.into(),
            features: features.into(),
            data_layout,
            index_bits: widths.index_bits,
            // A target without vectors reports LLVM's default of 32.
            vector_bits: if widths.vector_bits > 32 { widths.vector_bits } else { 0 },
            has_masks: widths.has_masks,
            floats: Floats {
                is_ieee: !widths.has_x87,
                is_allowed: widths.has_fpu,
                fuses_f32: widths.fuses_f32,
                fuses_f64: widths.fuses_f64,
            },
        })
    }
}

#[cfg(test)]
mod tests {
    use super::Target;

    #[test]
    fn floats_come_from_llvm() {
        for (name, expected) in [
            ("x86_64-linux-gnu", (true, true, false)),
            ("x86_64-linux-gnu:haswell", (true, true, true)),
            ("x86_64-linux-gnu:x86-64:-x87,-sse,-sse2", (true, false, false)),
            ("i686-linux-gnu:i686", (false, true, false)),
            ("aarch64-linux-gnu", (true, true, true)),
            ("aarch64-linux-gnu:generic:-fp-armv8,-neon", (true, false, true)),
            ("thumbv6m-none-eabi", (true, false, false)),
        ] {
            let it = Target::parse(name).unwrap().floats;
            assert_eq!((it.is_ieee, it.is_allowed, it.fuses_f64), expected, "{name}");
        }
    }

    #[test]
    fn widths_come_from_llvm() {
        for (name, expected) in [
            ("x86_64-linux-gnu", (64, 128, false)),
            ("x86_64-linux-gnu:haswell", (64, 256, false)),
            ("x86_64-linux-gnu:x86-64:+avx2", (64, 256, false)),
            ("x86_64-linux-gnu:znver4", (64, 512, true)),
            ("aarch64-linux-gnu", (64, 128, false)),
            ("aarch64-linux-gnu:neoverse-v2", (64, 128, true)),
            ("armv7-linux-gnueabihf:cortex-a8:+neon", (32, 128, false)),
            ("thumbv7em-none-eabi:cortex-m4", (32, 0, false)),
            ("riscv64-linux-gnu", (64, 0, false)),
            ("powerpc64-linux-gnu:pwr8", (64, 128, false)),
            ("sparc64-linux-gnu", (64, 0, false)),
        ] {
            let target = Target::parse(name).unwrap();
            assert_eq!(
                (target.index_bits, target.vector_bits, target.has_masks),
                expected,
                "{name}"
            );
        }
    }
}
