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
        })
    }
}

#[cfg(test)]
mod tests {
    use super::Target;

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
