//! Items in order of recency, in which moving any rank to the front takes logarithmic time.

/// Each use of an item takes the next slot, and a Fenwick tree counts the slots that hold a last use.
pub(super) struct Recency {
    /// The item of each slot, until it is used again.
    slots: Vec<Option<u32>>,
    counts: Vec<u32>,
    len: usize,
}

impl Recency {
    /// These items, from the most recent on, with room for so many more `uses`.
    pub fn new(items: &[u32], uses: usize) -> Recency {
        let room = (items.len() + uses).next_power_of_two();
        let mut recency = Recency { slots: Vec::new(), counts: vec![0; room + 1], len: 0 };
        items.iter().rev().for_each(|&item| recency.push(item));
        recency
    }

    pub fn len(&self) -> usize {
        self.len
    }

    /// Puts an item that it does not have in front.
    pub fn push(&mut self, item: u32) {
        self.slots.push(Some(item));
        self.count(self.slots.len(), 1);
        self.len += 1;
    }

    /// Moves the item at `rank`, which must be below the length, to the front.
    pub fn raise(&mut self, rank: usize) -> u32 {
        let (mut slot, mut older) = (0, (self.len - 1 - rank) as u32);
        let mut width = (self.counts.len() - 1) / 2;
        while width > 0 {
            if self.counts[slot + width] <= older {
                older -= self.counts[slot + width];
                slot += width;
            }
            width /= 2;
        }
        let item = self.slots[slot].take().expect("the tree counts only slots that hold an item");
        self.count(slot + 1, -1);
        self.len -= 1;
        self.push(item);
        item
    }

    /// The items from the most recent on.
    pub fn items(&self) -> Vec<u32> {
        self.slots.iter().rev().flatten().copied().collect()
    }

    /// Changes the count of the slot with this `number`, counted from 1.
    fn count(&mut self, mut number: usize, change: i32) {
        while number < self.counts.len() {
            self.counts[number] = self.counts[number].wrapping_add_signed(change);
            number += number & number.wrapping_neg();
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::*;

    #[test]
    fn it_agrees_with_a_plain_list() {
        let (mut rng, mut list) = (crate::candidate_rng(0, 0), vec![7, 8, 9]);
        let mut recency = Recency::new(&list, 509);
        for new in 10..519 {
            let rank = rng.random_range(0..=list.len());
            if rank == list.len() {
                list.push(new);
                recency.push(new);
            } else {
                assert_eq!(recency.raise(rank), list[rank]);
            }
            list[..=rank].rotate_right(1);
        }
        assert_eq!(recency.items(), list);
    }
}
