//! Many short lists that can grow, in one allocation.

#[derive(Clone, Copy)]
struct Span {
    start: usize,
    len: usize,
    capacity: usize,
}

pub(super) struct Lists<T> {
    spans: Vec<Span>,
    items: Vec<T>,
}

impl<T: Copy + Default> Lists<T> {
    /// Empty lists with room for so many items each.
    pub fn with_capacities(capacities: &[u32]) -> Self {
        let mut end = 0;
        let span_of = |&capacity: &u32| {
            let start = end;
            end += capacity as usize;
            Span { start, len: 0, capacity: capacity as usize }
        };
        let spans = capacities.iter().map(span_of).collect();
        Self { spans, items: vec![T::default(); end] }
    }

    #[inline]
    pub fn get(&self, list: usize) -> &[T] {
        &self.items[self.spans[list].start..][..self.spans[list].len]
    }

    #[inline]
    pub fn push(&mut self, list: usize, item: T) {
        let span = &mut self.spans[list];
        if span.len == span.capacity {
            let start = self.items.len();
            self.items.extend_from_within(span.start..span.start + span.len);
            (span.start, span.capacity) = (start, 2 * span.len + 2);
            self.items.resize(start + span.capacity, T::default());
        }
        self.items[span.start + span.len] = item;
        span.len += 1;
    }

    /// Lets `keep` change each item of a list, and drops those that it refuses.
    #[inline]
    pub fn retain(&mut self, list: usize, mut keep: impl FnMut(&mut T) -> bool) {
        let span = &mut self.spans[list];
        let items = &mut self.items[span.start..][..span.len];
        span.len = 0;
        for place in 0..items.len() {
            let mut item = items[place];
            if keep(&mut item) {
                items[span.len] = item;
                span.len += 1;
            }
        }
    }
}
