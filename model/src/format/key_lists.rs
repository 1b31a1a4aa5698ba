//! The names in a key, list by list, from which a cache's features are made.

use crate::Key;
use crate::rules::key::Token;

/// One list or set of a key.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct KeyList {
    /// Whether the order of its names means nothing.
    pub is_set: bool,
    /// Each name, with the word that comes just after it, or else 0.
    pub names: Vec<(u32, u32)>,
}

impl KeyList {
    /// The groups of `key` in the order in which they open, and then its top level. What is within a set counts
    /// as that set's own, since the order of its members is an accident.
    pub fn all_of(key: &Key) -> Vec<KeyList> {
        let (mut lists, mut open) = (vec![KeyList::default()], vec![0]);
        for (index, token) in key.tokens.iter().enumerate() {
            let current = open.last().copied().unwrap_or_default();
            match token {
                Token::List | Token::Set if lists[current].is_set => open.push(current),
                Token::List | Token::Set => {
                    open.push(lists.len());
                    lists.push(KeyList { is_set: *token == Token::Set, names: Vec::new() });
                }
                Token::End => drop(open.pop()),
                Token::Name(name) => {
                    let word =
                        if let Some(Token::Word(word)) = key.tokens.get(index + 1) { *word } else { 0 };
                    lists[current].names.push((*name, word));
                }
                Token::Word(_) => {}
            }
        }
        lists.rotate_left(1);
        lists
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_empty_list_keeps_its_number_and_a_set_takes_in_its_members() {
        let key = Key::of(|key| {
            key.word(9u8);
            key.list(|_| {});
            key.set([4, 5], |key, name| {
                key.name(name);
                key.word(name + 1);
            });
            key.name(7);
        });
        let found = Vec::from_iter(KeyList::all_of(&key).into_iter().map(|list| (list.is_set, list.names)));
        assert_eq!(found, [(false, vec![]), (true, vec![(4, 5), (5, 6)]), (false, vec![(7, 0)])]);
    }
}
