//! The function `at` of a typed polynomial or fraction, which takes the variables that the user
//! typed.
//!
//! A family on a residue class is in a new variable u, as where n = 3·u + 1. The function `at`
//! finds the class that has its argument, and calls that family's `eval`.

use super::docs;
use crate::algebra::class::ResidueClass;
use crate::family::Family;
use num_traits::ToPrimitive;

/// The function `at` of one typed polynomial or fraction.
pub struct At {
    /// The lines of the function's comment, in which code is between backticks.
    pub docs: Vec<String>,
    /// The length of the parameter `t`, which is left out if that is 0.
    pub variables: usize,
    /// The families of the text, on residue classes that have no point in common. There is at least
    /// one.
    pub cases: Vec<Case>,
    /// Whether the text gives all the families of its file or module.
    pub is_alone: bool,
}

/// One family that a function [`At`] may call.
pub struct Case {
    /// The identifier of the family in generated code.
    pub family: String,
    /// For each entry of `t`, the residue class that it must be in, or `None` if it may be any.
    pub classes: Vec<Option<ResidueClass>>,
}

impl Case {
    /// Returns whether the family takes every point, so that nothing need be tested.
    pub fn takes_all(&self) -> bool {
        self.classes.iter().all(Option::is_none)
    }

    /// Returns whether some point of the case has variables that fit 64 bits.
    pub fn has_words(&self) -> bool {
        self.classes.iter().flatten().all(|class| class.residue.to_u64().is_some())
    }
}

impl At {
    /// Returns the function of each typed polynomial or fraction among `families`, which have the
    /// identifiers `names`. A text that is set to each value of a range has a function for each
    /// value.
    ///
    /// `is_shard` says that other families of the selection are in other files. A text with residue
    /// classes then gets no function, since some of its classes may be missing.
    pub fn of_families(families: &[Family], names: &[String], is_shard: bool) -> Vec<Self> {
        let mut texts = std::collections::BTreeMap::<_, Vec<_>>::new();
        for (family, name) in
            families.iter().zip(names).filter(|(family, _)| family.provenance.text.is_some())
        {
            texts
                .entry((family.provenance.text, &family.provenance.range_values))
                .or_default()
                .push((family, name));
        }
        let function = |members: Vec<(&Family, &String)>| {
            let cases = Vec::from_iter(members.iter().map(|(family, name)| Case {
                family: (*name).clone(),
                classes: Vec::from_iter(family.t.names.iter().map(|inner| {
                    family.confinement_of(inner).map(|substitution| substitution.class.clone())
                })),
            }));
            let typed = members[0].0.typed_variables();
            let have_one_signature =
                members.iter().all(|(family, _)| family.typed_variables() == typed);
            // A value for u leaves a family without its residue class, and then nothing tells the
            // families apart.
            let is_whole = match &cases[..] {
                [only] => only.takes_all() || !is_shard,
                _ => !is_shard && have_one_signature && !cases.iter().any(Case::takes_all),
            };
            let (docs, is_alone) = (docs::at(&typed, &cases), cases.len() == families.len());
            is_whole.then_some(Self { docs, variables: typed.len(), cases, is_alone })
        };
        texts.into_values().filter_map(function).collect()
    }

    /// Returns the identifier of the text's family, or `None` if it has several.
    pub fn only_family(&self) -> Option<&str> {
        if let [only] = &self.cases[..] { Some(&only.family) } else { None }
    }

    /// Returns the identifier that stands for the text in the name of its function: that of its
    /// only family, or else one that is made from its first.
    pub fn name(&self) -> String {
        self.only_family()
            .map_or_else(|| format!("{}_families", self.cases[0].family), String::from)
    }
}
