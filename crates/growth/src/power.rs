//! Powers for the inner loop of growth, where five digits are enough. They use only arithmetic
//! that IEEE 754 fixes, so they are as portable as `libm`.

/// For positive numbers; zero gives a large negative one.
#[inline]
pub(crate) fn log2(x: f32) -> f32 {
    // Splits x into a power of two and a part between √½ and √2.
    let shifted = x.to_bits() as i32 - 0x3f35_04f3;
    let part = f32::from_bits(((shifted & 0x007f_ffff) + 0x3f35_04f3) as u32);
    let s = (part - 1.0) / (part + 1.0);
    let squared = s * s;
    (shifted >> 23) as f32 + s * (2.885_39 + squared * (0.961_796_7 + squared * 0.59))
}

#[inline]
pub(crate) fn exp2(x: f32) -> f32 {
    let x = x.clamp(-100.0, 100.0);
    let biased = (x + 127.5) as i32;
    let f = x - (biased - 127) as f32;
    let part = 1.0 + f * (0.693_125 + f * (0.240_226_5 + f * (0.055_9 + f * 0.009_67)));
    part * f32::from_bits((biased as u32) << 23)
}

#[cfg(test)]
mod tests {
    #[test]
    fn five_digits_are_right() {
        for i in -2000..2000 {
            let x = i as f32 / 97.0;
            assert!((super::exp2(x) / x.exp2() - 1.0).abs() < 2e-5, "{x}");
            assert!((super::log2(x.exp2()) - x).abs() < 2e-5, "{x}");
        }
    }
}
