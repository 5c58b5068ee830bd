//! The limbs of a `Uint` as a sequence, since serde itself takes only arrays of up to 32 entries.

use ::core::fmt;
use ::core::prelude::rust_2021::*;
use ::serde::de::{Deserializer, Error, SeqAccess, Visitor};

pub(crate) fn serialize<S: ::serde::Serializer>(limbs: &[u64], out: S) -> Result<S::Ok, S::Error> {
    out.collect_seq(limbs)
}

pub(crate) fn deserialize<'de, D: Deserializer<'de>, const N: usize>(
    input: D,
) -> Result<[u64; N], D::Error> {
    input.deserialize_seq(Limbs)
}

struct Limbs<const N: usize>;

impl<'de, const N: usize> Visitor<'de> for Limbs<N> {
    type Value = [u64; N];

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        ::core::write!(f, "{} limbs", N)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut sequence: A) -> Result<[u64; N], A::Error> {
        let (mut limbs, mut count) = ([0; N], 0);
        while let Some(limb) = sequence.next_element()? {
            if count < N {
                limbs[count] = limb;
            }
            count += 1;
        }
        if count == N { Ok(limbs) } else { Err(Error::invalid_length(count, &self)) }
    }
}
