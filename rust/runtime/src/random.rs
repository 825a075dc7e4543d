//! Random numbers that are the same on every platform.

use rand::SeedableRng;

/// The generator of every search.
pub type Random = rand_xoshiro::Xoshiro256PlusPlus;

/// Stream number `stream` of `seed`. A task that draws from its own stream gives the same result
/// on whichever thread it runs.
pub fn random_stream(seed: u64, stream: u64) -> Random {
    // An odd multiplier unrelated to the step of the seeding generator keeps streams apart.
    Random::seed_from_u64(seed ^ stream.wrapping_mul(0xD134_2543_DE82_EF95))
}
