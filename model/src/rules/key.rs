//! Keys: a state written out in full, so that states are told apart by content and never by a hash.

use std::hash::{Hash, Hasher};

use crate::Num;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Token {
    Word(u32),
    Name(u32),
    /// Opens an ordered group.
    List,
    /// Opens an unordered group.
    Set,
    End,
}

/// A state as a tree of words, names, lists and sets.
///
/// Wrap every part whose length varies in a list or a set, or two states could run together into one key.
#[derive(Clone, Debug, Default)]
pub struct Key {
    pub(crate) tokens: Vec<Token>,
    hidden: bool,
}

impl Key {
    /// A flag, a counter or an index: anything that renaming leaves alone.
    #[inline]
    pub fn word(&mut self, word: impl Into<u64>) {
        let word = word.into();
        match u32::try_from(word) {
            Ok(small) if small < u32::MAX => self.tokens.push(Token::Word(small)),
            _ => self.tokens.extend([u32::MAX, (word >> 32) as u32, word as u32].map(Token::Word)),
        }
    }

    /// A page, a point or whatever else the problem's symmetry may rename.
    #[inline]
    pub fn name(&mut self, name: u32) {
        self.tokens.push(Token::Name(name));
    }

    /// An exact number.
    pub fn number(&mut self, number: &Num) {
        match number.to_small() {
            Some((numerator, denominator)) => {
                self.word(numerator as u64);
                self.word(denominator as u64);
            }
            None => self.value(&number.to_string()),
        }
    }

    /// A value with no names in it, whose `Hash` is derived or otherwise leaves nothing out.
    pub fn value(&mut self, value: &impl Hash) {
        self.list(|key| value.hash(&mut Recorder(key)));
    }

    /// A group of parts whose order matters.
    #[inline]
    pub fn list(&mut self, write: impl FnOnce(&mut Key)) {
        self.tokens.push(Token::List);
        write(self);
        self.tokens.push(Token::End);
    }

    /// A multiset of `items`, each written by `write`.
    pub fn set<T>(&mut self, items: impl IntoIterator<Item = T>, mut write: impl FnMut(&mut Key, T)) {
        self.tokens.push(Token::Set);
        for item in items {
            self.list(|key| write(key, item));
        }
        self.tokens.push(Token::End);
    }

    /// A multiset of names.
    #[inline]
    pub fn names(&mut self, names: impl IntoIterator<Item = u32>) {
        self.tokens.push(Token::Set);
        names.into_iter().for_each(|name| self.name(name));
        self.tokens.push(Token::End);
    }

    /// Whatever `write` does, with each name changed by `rename`.
    pub fn renamed(&mut self, rename: impl Fn(u32) -> u32, write: impl FnOnce(&mut Key)) {
        let start = self.tokens.len();
        write(self);
        for token in &mut self.tokens[start..] {
            if let Token::Name(name) = token {
                *name = rename(*name);
            }
        }
    }

    /// Says that part of the state cannot be written, so the key identifies nothing.
    pub fn hide(&mut self) {
        self.hidden = true;
    }

    /// The key that `write` makes.
    pub fn of(write: impl FnOnce(&mut Key)) -> Key {
        let mut key = Key { tokens: Vec::with_capacity(64), hidden: false };
        write(&mut key);
        key
    }

    /// Bytes that are equal exactly when the keys are, or `None` if the state is hidden.
    pub fn bytes(&self) -> Option<Vec<u8>> {
        (!self.hidden).then(|| self.encode(&|name| name))
    }

    pub(crate) fn is_hidden(&self) -> bool {
        self.hidden
    }

    pub(crate) fn encode(&self, rename: &impl Fn(u32) -> u32) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(self.tokens.len() + 8);
        let mut rest = self.tokens.as_slice();
        while !rest.is_empty() {
            rest = encode_first(rest, rename, &mut bytes);
        }
        bytes
    }
}

/// Encodes the first token, with all that it encloses, and returns the tokens after it.
#[inline(always)]
fn encode_first<'a>(tokens: &'a [Token], rename: &impl Fn(u32) -> u32, bytes: &mut Vec<u8>) -> &'a [Token] {
    match tokens[0] {
        Token::Word(word) => varint(4 + 2 * u64::from(word), bytes),
        Token::Name(name) => varint(5 + 2 * u64::from(rename(name)), bytes),
        Token::List => bytes.push(0),
        Token::End => bytes.push(1),
        Token::Set => return encode_set(&tokens[1..], rename, bytes),
    }
    &tokens[1..]
}

/// Encodes a set's members in sorted order, so that the order of writing leaves no trace.
#[inline(never)]
fn encode_set<'a>(mut rest: &'a [Token], rename: &impl Fn(u32) -> u32, bytes: &mut Vec<u8>) -> &'a [Token] {
    bytes.push(2);
    let start = bytes.len();
    if let Token::Name(_) = rest[0] {
        let count = rest.iter().take_while(|token| **token != Token::End).count();
        for index in 0..count {
            encode_first(&rest[index..], rename, bytes);
        }
        if bytes.len() - start == count {
            bytes[start..].sort_unstable();
        } else {
            sort_varints(&mut bytes[start..]);
        }
        bytes.push(1);
        return &rest[count + 1..];
    }
    let mut members = Vec::new();
    let (mut depth, mut from) = (0, 0);
    while depth > 0 || rest[0] != Token::End {
        depth += i32::from(rest[0] == Token::List) - i32::from(rest[0] == Token::End);
        rest = encode_first(rest, rename, bytes);
        if depth == 0 {
            members.push(from..bytes.len() - start);
            from = bytes.len() - start;
        }
    }
    let unsorted = bytes.split_off(start);
    members.sort_unstable_by_key(|member| &unsorted[member.clone()]);
    members.into_iter().for_each(|member| bytes.extend(&unsorted[member]));
    bytes.push(1);
    &rest[1..]
}

/// Sorts numbers of up to eight bytes as their bytes would sort. Comparing them as words is several times quicker.
fn sort_varints(bytes: &mut [u8]) {
    let padded = |varint: &[u8]| {
        let mut word = [0; 8];
        word[..varint.len()].copy_from_slice(varint);
        (u64::from_be_bytes(word), varint.len())
    };
    let mut words = Vec::from_iter(bytes.split_inclusive(|byte| *byte < 0x80).map(padded));
    words.sort_unstable();
    let sorted = words.into_iter().flat_map(|(word, length)| word.to_be_bytes().into_iter().take(length));
    bytes.iter_mut().zip(sorted).for_each(|(place, byte)| *place = byte);
}

#[inline(always)]
fn varint(mut value: u64, bytes: &mut Vec<u8>) {
    while value >= 0x80 {
        bytes.push(value as u8 | 0x80);
        value >>= 7;
    }
    bytes.push(value as u8);
}

/// Keeps everything that a `Hash` implementation feeds it.
struct Recorder<'a>(&'a mut Key);

impl Hasher for Recorder<'_> {
    fn write(&mut self, bytes: &[u8]) {
        for chunk in bytes.chunks(8) {
            self.0.word(chunk.iter().rev().fold(0u64, |word, &byte| word << 8 | u64::from(byte)));
        }
        self.0.word(bytes.len() as u64 % 8);
    }

    fn finish(&self) -> u64 {
        0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn bytes(write: impl FnOnce(&mut Key)) -> Vec<u8> {
        Key::of(write).bytes().unwrap()
    }

    #[test]
    fn sets_forget_order_and_lists_keep_it() {
        for big in [3, 300] {
            assert_eq!(bytes(|key| key.names([1, big, 2])), bytes(|key| key.names([big, 2, 1])));
            assert_ne!(bytes(|key| key.names([1, big])), bytes(|key| key.names([1, big, big])));
        }
        let nested = |sets: [[u32; 2]; 2]| bytes(|key| key.set(sets, |key, names| key.names(names)));
        assert_eq!(nested([[1, 2], [3, 4]]), nested([[4, 3], [1, 2]]));
        assert_ne!(nested([[1, 2], [3, 4]]), nested([[1, 3], [2, 4]]));
        assert_ne!(bytes(|key| key.value(&[1, 2])), bytes(|key| key.value(&[2, 1])));
    }

    #[test]
    fn large_names_sort_by_their_bytes() {
        let sorted = [2, 7, 0x81, 1, 0x81, 2, 0x83, 1, 0x83, 0x80, 0x80, 0x80, 0x20, 1];
        assert_eq!(bytes(|key| key.names([u32::MAX, 126, 63, 1, 62])), sorted);
    }

    #[test]
    fn different_things_differ() {
        assert_ne!(bytes(|key| key.word(1u8)), bytes(|key| key.name(1)));
        assert_ne!(bytes(|key| key.word(1u64 << 32)), bytes(|key| key.word(0u8)));
        assert_ne!(bytes(|key| key.value(&"a")), bytes(|key| key.value(&"a\0")));
        assert_eq!(Key::of(Key::hide).bytes(), None);
    }
}
