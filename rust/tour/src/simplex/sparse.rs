//! Sparse vectors stored end to end.

#[derive(Clone)]
pub(crate) struct Sparse {
    starts: Vec<u32>,
    entries: Vec<(u32, f64)>,
}

impl Default for Sparse {
    fn default() -> Self {
        Self { starts: vec![0], entries: Vec::new() }
    }
}

impl Sparse {
    /// The number of vectors.
    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn entry_count(&self) -> usize {
        self.entries.len()
    }

    #[inline]
    pub fn get(&self, index: usize) -> &[(u32, f64)] {
        &self.entries[self.starts[index] as usize..self.starts[index + 1] as usize]
    }

    pub fn last(&self) -> &[(u32, f64)] {
        self.get(self.len() - 1)
    }

    pub fn push(&mut self, vector: impl IntoIterator<Item = (u32, f64)>) {
        self.entries.extend(vector);
        self.starts.push(self.entries.len() as u32);
    }

    pub fn truncate(&mut self, len: usize) {
        self.starts.truncate(len + 1);
        self.entries.truncate(self.starts[len] as usize);
    }

    /// The other way round: `width` vectors, in which vector `k` of this one has index `label(k)`.
    pub fn transposed(&self, width: usize, label: impl Fn(usize) -> u32) -> Self {
        let mut starts = vec![0; width + 1];
        self.entries.iter().for_each(|&(index, _)| starts[index as usize] += 1);
        (1..=width).for_each(|index| starts[index] += starts[index - 1]);
        let mut entries = vec![(0, 0.0); self.entries.len()];
        for vector in (0..self.len()).rev() {
            for &(index, value) in self.get(vector) {
                starts[index as usize] -= 1;
                entries[starts[index as usize] as usize] = (label(vector), value);
            }
        }
        Self { starts, entries }
    }
}

/// Adds a multiple of a sparse vector to a dense one.
#[inline]
pub(super) fn add_to(dense: &mut [f64], multiple: f64, sparse: &[(u32, f64)]) {
    sparse.iter().for_each(|&(index, value)| dense[index as usize] += multiple * value);
}

#[inline]
pub(super) fn dot(dense: &[f64], sparse: &[(u32, f64)]) -> f64 {
    sparse.iter().map(|&(index, value)| dense[index as usize] * value).sum()
}
