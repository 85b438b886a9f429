//! The flags that `loopsplit-cc` adds to clang's.

use super::Result;
use crate::split::Options;
use std::ffi::OsString;

pub const HELP: &str = "\
loopsplit-cc is clang with loop splitting, and loopsplit-c++ is clang++. Their own options:
  -fno-loopsplit              Split nothing
  -floopsplit-strategy=NAME   'cuts' (the default) or 'boxes'
  -floopsplit-max-growth=N    A nest may grow to N times its size
  -floopsplit-max-boxes=N     The most boxes for one condition
  -floopsplit-check           Keep each test, and trap if a split disagrees with it
  -floopsplit-print-plan      Print the plan of each nest that is split
  --emit=mlir                 Write the raised module, for loopsplit-opt
  -Rpass=loopsplit            Report each test that is removed
  -Rpass-missed=loopsplit     Report the tests on an index that are left, and why
  -Rpass-analysis=loopsplit   Report the other tests, and the loops that were raised

";

pub const EMIT_MLIR: &str = "--emit=mlir";
/// Tells a compilation that the user named no output, so that it should end in `.mlir`.
pub const NAME_OUTPUT: &str = "-floopsplit-name-output";

#[derive(Debug, Default)]
pub struct Flags {
    is_disabled: bool,
    is_optimised: bool,
    pub emits_mlir: bool,
    pub names_output: bool,
    /// Options for the plugin, as `name=value`.
    pub options: Vec<String>,
}

impl Flags {
    /// Separates our flags from clang's.
    pub fn take_from(arguments: &[OsString]) -> Result<(Self, Vec<OsString>)> {
        let (mut flags, mut rest) = (Self::default(), Vec::new());
        for argument in arguments {
            if !argument.to_str().map_or(Ok(false), |word| flags.accept(word))? {
                rest.push(argument.clone());
            }
        }
        Ok((flags, rest))
    }

    pub fn splits(&self) -> bool {
        self.is_optimised && !self.is_disabled
    }

    fn accept(&mut self, word: &str) -> Result<bool> {
        match (word, word.strip_prefix("-floopsplit-")) {
            ("-floopsplit" | "-fno-loopsplit", _) => self.is_disabled = word != "-floopsplit",
            (EMIT_MLIR, _) => self.emits_mlir = true,
            (NAME_OUTPUT, _) => self.names_output = true,
            (_, Some(option)) => {
                let (name, value) = option.split_once('=').unwrap_or((option, "true"));
                Options::parse(&[(name, value)])?;
                self.options.push(format!("{name}={value}"));
            }
            _ if word.starts_with("--emit=") => {
                return Err(format!("unknown argument '{word}': the only format is {EMIT_MLIR}"));
            }
            _ => {
                if word.starts_with("-O") || word.starts_with("--optimize") {
                    self.is_optimised = !matches!(word, "-O0" | "-Og");
                }
                return Ok(false);
            }
        }
        Ok(true)
    }
}
