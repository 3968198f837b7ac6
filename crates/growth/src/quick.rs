//! Arithmetic for the inner loops of growth, where five digits are enough and no number is NaN.
//! It uses only operations that IEEE 754 fixes, so it is as portable as `libm`.

pub(crate) use crate::common::larger;

#[inline]
pub(crate) fn smaller(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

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
    // Adding 1.5 × 2²³ leaves the nearest whole number in the lowest bits.
    let rounded = x + 12_582_912.0;
    let f = x - (rounded - 12_582_912.0);
    let part = 1.0 + f * (0.693_125 + f * (0.240_226_5 + f * (0.055_9 + f * 0.009_67)));
    part * f32::from_bits(rounded.to_bits().wrapping_add(127) << 23)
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
