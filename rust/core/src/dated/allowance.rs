//! What one part of a search may spend.

use sscsync_runtime::Control;

/// Some effort, and the clock that it must keep to.
#[derive(Clone)]
pub(super) struct Allowance {
    pub effort: u64,
    pub clock: Control,
    /// Whether the effort is only a guess at what the clock allows. A machine that is quicker then
    /// does more, as what it saved would go to short rounds that are of little use.
    pub fills_clock: bool,
}

impl Allowance {
    pub fn new(effort: u64, clock: &Control) -> Self {
        Self { effort, clock: clock.clone(), fills_clock: false }
    }

    /// Splits off a share of what is left.
    pub fn take(&mut self, share: f64) -> Self {
        let effort = self.effort.min((share * self.effort as f64) as u64);
        self.effort -= effort;
        Self { effort, clock: self.clock.share_of_time(share), ..*self }
    }

    /// The work at which it ends, if the clock has not run out by then.
    pub fn most_work(&self) -> u64 {
        if self.fills_clock { u64::MAX } else { self.effort }
    }

    pub fn is_spent(&self) -> bool {
        self.effort == 0 || self.clock.should_stop()
    }
}
