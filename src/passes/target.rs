//! The machine that `target=` names.

#[derive(Clone, Debug)]
pub struct Target {
    pub index_bits: u32,
    /// The width of the widest vector register, or 0 if there is none.
    pub vector_bits: u32,
    /// Whether vector loads and stores can be masked at little cost.
    pub has_masks: bool,
}

impl Target {
    pub fn parse(text: &str) -> Result<Self, String> {
        Err(format!("unknown target '{text}'"))
    }
}
