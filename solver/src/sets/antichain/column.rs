//! A bit set with one bit for each of the 512 cells of a block. Every query of the index is made of these operations.
//!
//! Native builds leave the choice of vector instructions to the compiler. For WebAssembly they are spelt out.

/// The cells in a block of the index.
pub const SLOTS: usize = 512;

#[derive(Clone, Copy, Debug)]
#[repr(align(32))]
pub struct Column([lane::Lane; 4]);

impl Column {
    pub const EMPTY: Self = Self([lane::of(0, 0); 4]);

    /// Flips a slot's bit in the chosen columns.
    #[inline(always)]
    pub fn toggle(columns: &mut [Self], chosen: impl Iterator<Item = usize>, slot: usize) {
        let bit = 1 << (slot % 64);
        let (index, bit) = (slot / 128 % 4, if slot % 128 < 64 { lane::of(bit, 0) } else { lane::of(0, bit) });
        for column in chosen {
            columns[column].0[index] = lane::xor(columns[column].0[index], bit);
        }
    }

    /// `self & (other ^ flip)`.
    #[inline(always)]
    pub fn keep(self, other: &Self, flip: u64) -> Self {
        let kept = |index: usize| lane::and(self.0[index], lane::xor(other.0[index], lane::of(flip, flip)));
        Self([kept(0), kept(1), kept(2), kept(3)])
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        !lane::any(lane::or(lane::or(self.0[0], self.0[2]), lane::or(self.0[1], self.0[3])))
    }

    pub fn count(self) -> usize {
        self.words().as_flattened().iter().map(|word| word.count_ones() as usize).sum()
    }

    #[inline(always)]
    pub fn words(self) -> [[u64; 2]; 4] {
        [lane::words(self.0[0]), lane::words(self.0[1]), lane::words(self.0[2]), lane::words(self.0[3])]
    }
}

#[cfg(target_feature = "simd128")]
mod lane {
    use std::arch::wasm32::u64x2_extract_lane;
    pub use std::arch::wasm32::{
        u64x2 as of, v128 as Lane, v128_and as and, v128_any_true as any, v128_or as or, v128_xor as xor,
    };

    #[inline(always)]
    pub fn words(lane: Lane) -> [u64; 2] {
        [u64x2_extract_lane::<0>(lane), u64x2_extract_lane::<1>(lane)]
    }
}

#[cfg(not(target_feature = "simd128"))]
mod lane {
    pub use std::convert::identity as words;

    pub type Lane = [u64; 2];

    pub const fn of(low: u64, high: u64) -> Lane {
        [low, high]
    }

    pub fn and(a: Lane, b: Lane) -> Lane {
        [a[0] & b[0], a[1] & b[1]]
    }

    pub fn or(a: Lane, b: Lane) -> Lane {
        [a[0] | b[0], a[1] | b[1]]
    }

    pub fn xor(a: Lane, b: Lane) -> Lane {
        [a[0] ^ b[0], a[1] ^ b[1]]
    }

    pub fn any(lane: Lane) -> bool {
        lane[0] | lane[1] != 0
    }
}
