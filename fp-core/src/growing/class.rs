//! Residue classes of an exponent.

use num_integer::Integer;

/// A residue class of the exponent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Class {
    pub modulus: u32,
    pub residue: u32,
}

impl Class {
    /// Whether some integer lies in both classes.
    pub fn meets(self, other: Self) -> bool {
        self.residue.abs_diff(other.residue).is_multiple_of(self.modulus.gcd(&other.modulus))
    }

    /// Returns the least value of this class from `least` on.
    pub fn first_from(self, least: u32) -> u32 {
        least + (self.residue + self.modulus - least % self.modulus) % self.modulus
    }

    /// Returns disjoint classes that hold every integer outside the classes `taken`. Returns `None`
    /// if they would be too many to list.
    pub fn others(taken: &[Self]) -> Option<Vec<Self>> {
        /// The most classes that are listed.
        const MOST: usize = 60;
        let multiple =
            |so_far: u32, class: &Self| Some(so_far.lcm(&class.modulus)).filter(|&it| it <= 3600);
        let (common, mut all) = (taken.iter().try_fold(1, multiple)?, taken.to_vec());
        for modulus in (1..=common).filter(|&modulus| common.is_multiple_of(modulus)) {
            for class in (0..modulus).map(|residue| Self { modulus, residue }) {
                if !all.iter().any(|&other| class.meets(other)) {
                    all.push(class);
                }
            }
        }
        Some(all.split_off(taken.len())).filter(|others| others.len() <= MOST)
    }
}
