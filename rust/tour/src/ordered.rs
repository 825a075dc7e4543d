//! Floating-point numbers as keys of heaps and sorts.

/// A whole number that compares as `value` does.
#[inline]
pub(crate) fn ordered(value: f64) -> i64 {
    let bits = value.to_bits() as i64;
    if bits < 0 { -(bits & i64::MAX) } else { bits }
}
