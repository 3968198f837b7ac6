use rand::{Rng, SeedableRng, TryRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// Random numbers that are the same on every platform and in every release.
///
/// The generator is xoshiro256++ seeded through SplitMix64. Floats are made from its bits here,
/// because a library's distributions may change between versions.
#[derive(Clone, Debug)]
pub struct Dice(Xoshiro256PlusPlus);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    /// A seed from the operating system, short enough to type.
    pub fn fresh_seed() -> u64 {
        let clock = || std::time::UNIX_EPOCH.elapsed().map_or(0, |time| time.subsec_nanos());
        u64::from(rand::rngs::SysRng.try_next_u32().unwrap_or_else(|_| clock()))
    }

    /// A seed for a plant or for other dice. It fits the integers of every JSON reader.
    pub fn seed(&mut self) -> u64 {
        self.0.next_u64() >> 32
    }

    /// Uniform in `0..1`.
    pub fn unit(&mut self) -> f32 {
        (self.0.next_u64() >> 40) as f32 / (1 << 24) as f32
    }

    /// Uniform in `0..count`.
    pub fn below(&mut self, count: usize) -> usize {
        (((self.0.next_u64() >> 32) * count as u64) >> 32) as usize
    }

    /// A bell curve with mean 0 and standard deviation 1: the sum of four uniform numbers,
    /// so it never strays past ±3.5.
    pub fn normal(&mut self) -> f32 {
        let bits = self.0.next_u64();
        let sum: u64 = (0..4).map(|part| (bits >> (16 * part)) & 0xffff).sum();
        (sum as f32 / 65535.0 - 2.0) * 1.732_050_8
    }
}
