//! Small things that the crates after this one need too. It is no stable interface.

pub use cultivar_genome::text::fnv_1a;

/// Unlike `f32::max`, one instruction.
#[inline(always)]
pub fn larger(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

/// A repeatable number in `0..1`, for scattering things.
#[inline]
pub fn hash(number: u32) -> f32 {
    let x = number.wrapping_add(1).wrapping_mul(0x9e37_79b9);
    let x = (x ^ x >> 15).wrapping_mul(0x85eb_ca6b);
    let x = (x ^ x >> 13).wrapping_mul(0xc2b2_ae35);
    (x >> 8) as f32 / (1 << 24) as f32
}

/// A colour as `#rrggbb`.
pub fn hex([red, green, blue]: [u8; 3]) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}
