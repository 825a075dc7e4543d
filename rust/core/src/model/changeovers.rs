//! Extra setup time between the jobs of two families.

use std::sync::Arc;

use rustc_hash::FxHashMap;

/// The time that one stage needs between two families.
#[derive(Clone, Copy, Debug)]
pub struct Changeover {
    /// The stage's number.
    pub stage: usize,
    /// The family of the earlier job.
    pub from: u32,
    /// The family of the later job.
    pub to: u32,
    /// Added to the setup of the later job's first run. Among changeover costs, money.
    pub time: f64,
}

/// With up to this many pairs of families, a pair is looked up by its place and not by its hash.
const MOST_DENSE_PAIRS: usize = 1 << 16;

#[derive(Debug, Default)]
struct Table {
    /// A row for each pair of families that has any: the time at each stage.
    times: Vec<f64>,
    /// By the two families: where their row starts.
    rows: FxHashMap<(u32, u32), usize>,
    /// The same for all pairs of the first `families`, or empty if they are too many.
    dense_rows: Vec<Option<u32>>,
    families: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct Changeovers {
    table: Arc<Table>,
    /// By stage: whether it has any.
    stages: Vec<bool>,
    /// The longest changeover at any stage.
    pub longest: f64,
}

impl Changeovers {
    pub fn new(changeovers: &[Changeover], stages: usize) -> Self {
        let mut table = Table::default();
        let (mut longest, mut has_any) = (0.0f64, vec![false; stages]);
        for change in changeovers.iter().filter(|change| change.time > 0.0) {
            let row = *table.rows.entry((change.from, change.to)).or_insert(table.times.len());
            table.times.resize(table.rows.len() * stages, 0.0);
            table.times[row + change.stage] = change.time;
            table.families = table.families.max(change.from.max(change.to) as usize + 1);
            longest = longest.max(change.time);
            has_any[change.stage] = true;
        }
        if table.families.saturating_pow(2) <= MOST_DENSE_PAIRS {
            let families = 0..table.families as u32;
            let pairs =
                families.clone().flat_map(|from| families.clone().map(move |to| (from, to)));
            let row = |pair| table.rows.get(&pair).map(|&row| (row / stages) as u32);
            table.dense_rows = pairs.map(row).collect();
        }
        Self { table: table.into(), stages: has_any, longest }
    }

    pub fn is_empty(&self) -> bool {
        self.table.times.is_empty()
    }

    pub fn occur_at(&self, stage: usize) -> bool {
        self.stages[stage]
    }

    #[inline]
    pub fn at(&self, stage: usize, from: u32, to: u32) -> f64 {
        self.between(from, to).map_or(0.0, |times| times[stage])
    }

    /// The time at each stage, unless it is 0 at all of them.
    #[inline]
    pub fn between(&self, from: u32, to: u32) -> Option<&[f64]> {
        let Table { times, rows, dense_rows, families } = &*self.table;
        if from.max(to) as usize >= *families {
            return None;
        }
        let row = match dense_rows.get(from as usize * families + to as usize) {
            Some(&row) => row? as usize * self.stages.len(),
            None => *rows.get(&(from, to))?,
        };
        Some(&times[row..][..self.stages.len()])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::NO_FAMILY;

    #[test]
    fn a_pair_is_found_among_few_families_and_among_many() {
        for (last, is_dense) in [(3, true), (255, true), (256, false), (9_000, false)] {
            let given = [(0, 1, last, 2.0), (1, last, 1, 3.0), (1, 1, last, 5.0), (0, 0, 2, 0.0)];
            let given = given.map(|(stage, from, to, time)| Changeover { stage, from, to, time });
            let all = Changeovers::new(&given, 2);
            assert_eq!(!all.table.dense_rows.is_empty(), is_dense);
            assert_eq!(all.between(1, last), Some(&[2.0, 5.0][..]));
            assert_eq!(all.between(last, 1), Some(&[0.0, 3.0][..]));
            for (from, to) in [(0, 2), (last, last), (0, last + 1), (NO_FAMILY, 1)] {
                assert_eq!(all.between(from, to), None, "{from} to {to}");
            }
        }
    }
}
