//! Reads the numbers in a solver's answer.

use advsearch_model::Num;

type Tokens<'a> = std::iter::Peekable<std::str::SplitWhitespace<'a>>;

/// The values in `((name value) ...)`. `None` if one is not a rational number.
pub(super) fn read(text: &str) -> Option<Vec<Num>> {
    let spaced = text.replace('(', " ( ").replace(')', " ) ");
    let tokens = &mut spaced.split_whitespace().peekable();
    tokens.next_if_eq(&"(")?;
    let mut values = Vec::new();
    while tokens.next_if_eq(&"(").is_some() {
        tokens.next()?;
        values.push(number(tokens)?);
        tokens.next_if_eq(&")")?;
    }
    tokens.next_if_eq(&")").map(|_| values)
}

fn number(tokens: &mut Tokens) -> Option<Num> {
    if tokens.next_if_eq(&"(").is_none() {
        return tokens.next()?.parse().ok();
    }
    let value = match tokens.next()? {
        "-" => -number(tokens)?,
        "/" => number(tokens)? / number(tokens).filter(|divisor| !divisor.is_zero())?,
        _ => return None,
    };
    tokens.next_if_eq(&")").map(|_| value)
}
