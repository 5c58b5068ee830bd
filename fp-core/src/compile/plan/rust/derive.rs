//! The derives that a user adds to the public types of generated Rust.

/// A derive macro to apply to `Solution`, `Error` and `Uint`.
#[derive(Clone, Debug)]
pub struct Derive {
    /// The last segment of the macro's path, such as `Serialize`.
    pub name: String,
    /// The path by which the module `support` reaches the macro.
    pub path: String,
}

/// The standard derives that are passed over for every type. The types have these traits already,
/// except that `Error` has no default.
const PRESENT: [&str; 6] = ["Clone", "Copy", "Debug", "Default", "Eq", "PartialEq"];
/// The other standard derives, whose traits only `Uint` has already.
const PRESENT_IN_UINT: [&str; 3] = ["Hash", "Ord", "PartialOrd"];

impl Derive {
    /// Whether this is one of the standard library's derives, which are in scope everywhere.
    pub fn is_standard(&self) -> bool {
        PRESENT.iter().chain(&PRESENT_IN_UINT).any(|name| *name == self.name)
    }

    /// Whether this is one of serde's derives.
    pub(super) fn is_serde(&self) -> bool {
        matches!(self.name.as_str(), "Serialize" | "Deserialize")
    }
}

/// Returns `source` with `derives` on the definitions of `Solution`, `Error` and `Uint` in it. A type
/// gets no derive twice, and none whose trait it has already.
pub(super) fn apply(source: &str, derives: &[Derive]) -> String {
    let mut source = source.to_owned();
    for (definition, also_present) in [
        ("pub struct Solution<", &[][..]),
        ("pub enum Error ", &[]),
        ("pub struct Uint<", &PRESENT_IN_UINT),
    ] {
        let (mut names, mut paths) = ([&PRESENT, also_present].concat(), Vec::new());
        for Derive { name, path } in derives {
            if !names.contains(&name.as_str()) {
                names.push(name);
                paths.push(path.as_str());
            }
        }
        if !paths.is_empty() {
            source = source
                .replace(definition, &format!("#[derive({})]\n{definition}", paths.join(", ")));
        }
    }
    if derives.iter().any(Derive::is_serde) {
        source = source.replace("pub limbs:", "#[serde(with = \"serde_limbs\")]\n    pub limbs:");
    }
    source
}
