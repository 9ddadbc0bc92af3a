//! Numbers the distinct rows of a fixed number of words.

const EMPTY: u64 = u64::MAX;

pub struct Store {
    width: usize,
    rows: Vec<u64>,
    /// Open addressing. A slot has a row's hash above its number, so that most probes need not fetch the row.
    slots: Vec<u64>,
    /// How many of its highest bits a row uses, if rows are one word.
    bits: Option<u32>,
    /// Once there are enough such rows, a table with a place for every possible one replaces the slots.
    table: Vec<u32>,
    count: u32,
}

impl Store {
    pub fn new(width: usize, bits: Option<u32>) -> Self {
        Self { width, rows: Vec::new(), slots: vec![EMPTY; 64], bits, table: Vec::new(), count: 0 }
    }

    pub fn len(&self) -> usize {
        self.count as usize
    }

    pub fn bytes(&self) -> usize {
        (self.rows.len() + self.slots.len()) * 8 + self.table.len() * 4
    }

    #[inline]
    pub fn row(&self, number: u32) -> &[u64] {
        &self.rows[number as usize * self.width..][..self.width]
    }

    /// The number of a row, and whether it is new.
    #[inline]
    pub fn add(&mut self, row: &[u64]) -> (u32, bool) {
        if self.table.is_empty() {
            return self.add_hashed(row);
        }
        let at = row[0] >> (u64::BITS - self.table.len().trailing_zeros());
        let (number, is_new) = (self.table[at as usize].min(self.count), self.table[at as usize] > self.count);
        if is_new {
            self.table[at as usize] = number;
            self.rows.push(row[0]);
            self.count += 1;
        }
        (number, is_new)
    }

    fn add_hashed(&mut self, row: &[u64]) -> (u32, bool) {
        // A valuation fills its words from the top, so the high bits are folded down before each product.
        let mix = |hash: u64| (hash ^ hash >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let hash = mix(row.iter().fold(0, |hash, word| mix(hash ^ word))) >> 32;
        let mut at = hash as usize & (self.slots.len() - 1);
        while self.slots[at] != EMPTY {
            let slot = self.slots[at];
            if slot >> 32 == hash && self.row(slot as u32).iter().zip(row).all(|(a, b)| a == b) {
                return (slot as u32, false);
            }
            at = (at + 1) & (self.slots.len() - 1);
        }
        self.slots[at] = hash << 32 | u64::from(self.count);
        self.rows.extend_from_slice(row);
        self.count += 1;
        if self.len() * 2 > self.slots.len() {
            self.grow();
        }
        (self.count - 1, true)
    }

    #[cold]
    fn grow(&mut self) {
        let size = self.slots.len() * 2;
        if let Some(bits) = self.bits.filter(|&bits| bits <= size.trailing_zeros() + 3) {
            (self.slots, self.table) = (Vec::new(), vec![u32::MAX; 1 << bits]);
            return self
                .rows
                .iter()
                .zip(0..)
                .for_each(|(row, number)| self.table[(row >> (u64::BITS - bits)) as usize] = number);
        }
        for slot in std::mem::replace(&mut self.slots, vec![EMPTY; size]).into_iter().filter(|&slot| slot != EMPTY) {
            let mut at = (slot >> 32) as usize & (size - 1);
            while self.slots[at] != EMPTY {
                at = (at + 1) & (size - 1);
            }
            self.slots[at] = slot;
        }
    }
}
