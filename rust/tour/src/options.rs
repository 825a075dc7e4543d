//! What a caller asks for and what it gets.

/// What to look for, and how hard.
#[derive(Clone, Copy, Debug)]
pub struct Options<'a> {
    /// Seeds the local search.
    pub seed: u64,
    /// The effort allowed, in units of about a nanosecond of one core. A first tour and bound
    /// are made even if they take more.
    pub work: u64,
    /// The absolute gap that counts as a proof.
    pub tolerance: f64,
    /// Tours this long or longer are of no interest.
    pub cutoff: f64,
    /// A tour from node 0 that the outcome will match or beat.
    pub start: Option<&'a [usize]>,
}

/// The best tour found and what is known about it.
#[derive(Clone, Debug, PartialEq)]
pub struct Outcome {
    /// The nodes in the order of their visits, from node 0.
    pub order: Vec<usize>,
    /// The length of the closed tour.
    pub length: f64,
    /// No tour is shorter than this. It is minus infinity if the search was stopped before it had
    /// read a large matrix once.
    pub bound: f64,
    /// Whether `bound >= min(length, cutoff) - tolerance`.
    pub proved: bool,
    /// The effort spent.
    pub work: u64,
}

/// The effort to spend when the user sets no limit.
///
/// It grows with the matrix for as long as a proof is likely. Beyond that the first bound is close
/// anyway, and the effort falls back to a fixed amount for each node.
pub fn default_work(size: usize) -> u64 {
    let (nodes, squared) = (size as f64, (size as f64) * (size as f64));
    let relative = squared / (800.0 * 800.0);
    (60_000.0 * squared / (1.0 + relative * relative) + 400_000.0 * nodes) as u64
}
