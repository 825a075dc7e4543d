//! A set of profiles, of which only those are kept that no other is below at every place.

use multiversion::multiversion;

use crate::score::{larger, smaller};

/// Profiles that are compared at once.
const LANES: usize = 8;

#[derive(Clone)]
pub(super) struct Skyline {
    width: usize,
    count: usize,
    /// For each [`LANES`] profiles, a row for each place. Lanes without a profile are infinite.
    rows: Vec<[f64; LANES]>,
}

impl Skyline {
    /// `profiles` stand one after another. Also gives the numbers of those kept, and the work done.
    pub fn of(profiles: &[f64], width: usize) -> (Self, Vec<usize>, u64) {
        // A profile can be below another only if its sum is.
        let sums = profiles.chunks(width).map(|profile| profile.iter().sum::<f64>());
        let mut order: Vec<_> = sums.zip(0..).collect();
        order.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        let mut skyline = Self { width, count: 0, rows: Vec::new() };
        let (mut kept, mut work) = (Vec::new(), 0);
        for (_, number) in order {
            let profile = &profiles[number * width..][..width];
            if !has_one_below(&skyline.rows, profile) {
                skyline.push(profile);
                kept.push(number);
            }
            work += 12 + skyline.work() / 4;
        }
        (skyline, kept, work)
    }

    fn push(&mut self, profile: &[f64]) {
        let (first, lane) = (self.count / LANES * self.width, self.count % LANES);
        self.rows.resize(first + self.width, [f64::INFINITY; LANES]);
        self.rows[first..].iter_mut().zip(profile).for_each(|(row, &value)| row[lane] = value);
        self.count += 1;
    }

    /// The least, over its profiles, of the largest sum with `scale` times `other` at one place.
    pub fn meet(&self, scale: f64, other: &[f64]) -> f64 {
        least_peak(&self.rows, scale, other)
    }

    /// The work of one [`Self::meet`].
    pub fn work(&self) -> u64 {
        4 + self.rows.len() as u64 / 3
    }

    /// How many numbers it holds.
    pub fn size(&self) -> usize {
        self.rows.len() * LANES
    }
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn least_peak(rows: &[[f64; LANES]], scale: f64, other: &[f64]) -> f64 {
    let mut least = [f64::INFINITY; LANES];
    for rows in rows.chunks_exact(other.len()) {
        let peaks = peaks(rows, scale, other);
        least = std::array::from_fn(|lane| smaller(least[lane], peaks[lane]));
    }
    least.into_iter().fold(f64::INFINITY, smaller)
}

/// The latest profiles are the most alike, so they are tried first.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn has_one_below(rows: &[[f64; LANES]], profile: &[f64]) -> bool {
    for rows in rows.rchunks_exact(profile.len()) {
        if peaks(rows, -1.0, profile).iter().fold(false, |any, &peak| any | (peak <= 0.0)) {
            return true;
        }
    }
    false
}

#[inline(always)]
fn peaks(rows: &[[f64; LANES]], scale: f64, other: &[f64]) -> [f64; LANES] {
    let mut peaks = [f64::NEG_INFINITY; LANES];
    for (row, &value) in rows.iter().zip(other) {
        for lane in 0..LANES {
            peaks[lane] = larger(peaks[lane], row[lane] + scale * value);
        }
    }
    peaks
}

#[cfg(test)]
mod tests {
    use rand::RngExt;
    use sscsync_runtime::random_stream;

    use super::*;

    #[test]
    fn it_keeps_just_the_undominated_and_meets_a_profile_as_all_of_them_would() {
        let random = &mut random_stream(0, 0);
        for (width, count) in (1..6).flat_map(|width| [0, 1, 9, 200].map(|count| (width, count))) {
            let mut draw = |n| (0..n).map(|_| f64::from(random.random_range(-9..9))).collect();
            let (profiles, other): (Vec<f64>, Vec<f64>) = (draw(width * count), draw(width));
            let (skyline, kept, _) = Skyline::of(&profiles, width);
            let all: Vec<&[f64]> = profiles.chunks(width).collect();
            let is_below = |a: usize, b: usize| all[a].iter().zip(all[b]).all(|(a, b)| a <= b);
            assert!((0..count).all(|any| kept.iter().any(|&low| is_below(low, any))));
            assert!(kept.iter().all(|&a| kept.iter().all(|&b| a == b || !is_below(a, b))));
            let peak = |profile: &&[f64]| {
                profile.iter().zip(&other).map(|(a, b)| a + 2.0 * b).fold(f64::MIN, f64::max)
            };
            let least = all.iter().map(peak).fold(f64::INFINITY, f64::min);
            assert_eq!(skyline.meet(2.0, &other), least);
        }
    }
}
