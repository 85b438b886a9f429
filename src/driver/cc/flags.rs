//! The flags that `loopsplit-cc` adds to clang's.

use super::Result;
use crate::split::Options;
use std::ffi::OsString;

pub const HELP: &str = "\
loopsplit-cc is clang with loop splitting. Its own options:
  -fno-loopsplit              Take the same route through MLIR, but split nothing
  -floopsplit-strategy=NAME   'cuts' (the default) or 'boxes'
  -floopsplit-max-growth=N    A nest may grow to N times its size
  -floopsplit-max-boxes=N     The most boxes for one condition
  -floopsplit-check           Keep each test, and abort if a split disagrees with it
  --emit=mlir                 Write the raised module, for loopsplit-opt
  -Rpass=loopsplit            Report each test that is removed
  -Rpass-missed=loopsplit     Report what is left, and why
  -Rpass-analysis=loopsplit   Report the loops that were raised

";

/// Tells a compilation that the user named no output, so that it should end in `.mlir`.
pub const NAME_OUTPUT: &str = "-floopsplit-name-output";

#[derive(Debug, Default)]
pub struct Flags {
    /// The flags as they were written, to be passed on to the next role.
    pub words: Vec<String>,
    pub skips_splitting: bool,
    pub emits_mlir: bool,
    pub names_output: bool,
    /// Options for `--loopsplit`.
    pub options: Vec<(String, String)>,
}

impl Flags {
    /// Separates our flags from clang's.
    pub fn take_from(arguments: &[OsString]) -> Result<(Self, Vec<OsString>)> {
        let (mut flags, mut rest) = (Self::default(), Vec::new());
        for argument in arguments {
            match argument.to_str() {
                Some(word) if flags.accept(word)? => flags.words.push(word.into()),
                _ => rest.push(argument.clone()),
            }
        }
        Ok((flags, rest))
    }

    fn accept(&mut self, word: &str) -> Result<bool> {
        let option = word.strip_prefix("-floopsplit-").and_then(|rest| rest.split_once('='));
        match (word, option) {
            ("-floopsplit" | "-fno-loopsplit", _) => self.skips_splitting = word != "-floopsplit",
            ("--emit=mlir", _) => self.emits_mlir = true,
            (NAME_OUTPUT, _) => self.names_output = true,
            ("-floopsplit-check", _) => self.set("check", "true")?,
            (_, Some((name @ ("strategy" | "max-growth" | "max-boxes"), value))) => {
                self.set(name, value)?
            }
            _ if word.starts_with("--emit=") => {
                return Err(format!("unknown argument '{word}': the only format is --emit=mlir"));
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn set(&mut self, name: &str, value: &str) -> Result<()> {
        Options::parse(&[(name, value)])?;
        self.options.retain(|(known, _)| known != name);
        self.options.push((name.into(), value.into()));
        Ok(())
    }
}
