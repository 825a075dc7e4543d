//! The turns that a search takes, noted so that tests can show that they reach each one.
//! Outside the tests nothing is noted.

/// Declares the turns, and for the tests the list of them all.
macro_rules! turns {
    ($($turn:ident,)+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub(crate) enum Turn { $($turn,)+ }

        #[cfg(test)]
        pub(crate) const ALL_TURNS: &[Turn] = &[$(Turn::$turn,)+];
    };
}

turns! {
    ListsByBoxes, ListsByEnds, ListsBySplits, FindsTooManyBlocks, PutsOffListing,
    AdoptsCandidates, DropsDearerBlocks, HalvesBoxes, ListsBoxes, AddsWaitsToFloor,
    Blends, FormsTeams, SharpensBlends,
    Anneals, OnlyPolishes, StartsAfresh, SearchesNearby, SearchesCandidates, Resequences,
    Branches, SplitsBranch, BreaksTies, DropsByAscent, DropsByWalks,
    SearchesLabels, NarrowsLabels, GivesUpLabels, Sifts, SiftsLabels,
    TriesPrice, ResumesPrice, TracesHull, FillsIn,
}

#[cfg(test)]
thread_local! {
    static TRAIL: std::cell::RefCell<Vec<Turn>> = const { std::cell::RefCell::new(Vec::new()) };
}

impl Turn {
    #[inline]
    pub fn note(self) {
        #[cfg(test)]
        TRAIL.with_borrow_mut(|trail| trail.push(self));
    }

    #[inline]
    pub fn note_if(self, is_taken: bool) {
        if is_taken {
            self.note();
        }
    }
}

/// The turns that this thread has taken since the last call, in order.
#[cfg(test)]
pub(crate) fn take_trail() -> Vec<Turn> {
    TRAIL.take()
}
