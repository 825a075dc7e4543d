//! Disjoint sets.

pub(crate) struct UnionFind(Vec<usize>);

impl UnionFind {
    pub fn new(size: usize) -> Self {
        Self((0..size).collect())
    }

    /// The least member of this one's set.
    pub fn find(&mut self, mut member: usize) -> usize {
        while self.0[member] != member {
            self.0[member] = self.0[self.0[member]];
            member = self.0[member];
        }
        member
    }

    /// Joins two members' sets, and says whether they were apart.
    pub fn join(&mut self, a: usize, b: usize) -> bool {
        let (a, b) = (self.find(a), self.find(b));
        self.0[a.max(b)] = a.min(b);
        a != b
    }

    /// Numbers the sets from 0. Gives each member's number, and how many sets there are.
    pub fn into_labels(self) -> (Vec<usize>, usize) {
        let (mut labels, mut count) = (self.0, 0);
        for member in 0..labels.len() {
            // A parent comes before its children, so it has its number already.
            let is_first = labels[member] == member;
            labels[member] = if is_first { count } else { labels[labels[member]] };
            count += usize::from(is_first);
        }
        (labels, count)
    }
}
