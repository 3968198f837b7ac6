//! Where a plant has been pruned.

use crate::{Error, Genome};
use serde_json::Value;

/// The format version that brought cuts.
pub(crate) const SINCE: u32 = 2;
const MOST: usize = 10_000;

impl Genome {
    /// The paths of the branches that are pruned away, in ascending order.
    #[doc(hidden)]
    pub fn cuts(&self) -> &[u64] {
        &self.cuts
    }

    /// With one more branch pruned away.
    #[doc(hidden)]
    pub fn with_cut(self, path: u64) -> Result<Self, Error> {
        let cuts = ordered([&self.cuts[..], &[path]].concat())?;
        Ok(Self { cuts, ..self })
    }

    /// With all that was pruned from it grown back.
    #[doc(hidden)]
    pub fn unpruned(self) -> Self {
        Self { cuts: Box::default(), ..self }
    }
}

fn ordered(mut cuts: Vec<u64>) -> Result<Box<[u64]>, Error> {
    cuts.sort_unstable();
    cuts.dedup();
    match cuts.len() {
        ..=MOST => Ok(cuts.into()),
        _ => Err(Error::new("a plant may have at most 10,000 cuts").about("cuts")),
    }
}

/// They are text, as many readers of JSON round a number of 64 bits.
pub(crate) fn written(cuts: &[u64]) -> Vec<String> {
    cuts.iter().map(|cut| format!("{cut:016x}")).collect()
}

pub(crate) fn read(list: &Value) -> Result<Box<[u64]>, Error> {
    let refuse = |cause: &str| Error::new(format!("\"cuts\" {cause}")).about("cuts");
    let path = |item: &Value| {
        let digits = item.as_str().map(str::trim).filter(|digits| digits.len() == 16);
        digits.and_then(|digits| u64::from_str_radix(digits, 16).ok())
    };
    let numbered = list.as_array().ok_or_else(|| refuse("must be a list in [ ]"))?.iter().zip(1..);
    let paths = numbered.map(|(item, number): (&Value, usize)| {
        path(item).ok_or_else(|| {
            refuse(&format!(
                "must each be 16 hexadecimal digits in quotes, and number {number} is not"
            ))
        })
    });
    ordered(paths.collect::<Result<_, _>>()?)
}
