//! Reads a bound from an expression such as `2 - 1/m`, `2*H(k)` or `k*opt + 4`.

use crate::quote;
use crate::{Bound, Error, Num, Result};

const MAX_LENGTH: usize = 1000;
const MAX_DEPTH: usize = 64;
const MAX_HARMONIC: usize = 100_000;
/// The most machine words that a power may take.
const MAX_POWER_WORDS: usize = 4096;
/// The most arithmetic in all, in machine words squared. It takes a few seconds.
const MAX_WORK: usize = 200_000_000;
/// The harmonic number H(n) takes about one word for so many of n.
const HARMONIC_PER_WORD: usize = 22;

impl Bound {
    /// Reads `text`, which may use `opt`, the `variables`, `+ - * / ^`, brackets and the harmonic number `H(n)`.
    ///
    /// Without `opt` it is a bare ratio. With it, it must have the form `c*opt + b`.
    pub fn parse(text: &str, variables: &[(String, Num)]) -> Result<Bound> {
        let read = || {
            if text.len() > MAX_LENGTH {
                return Err(Error::input(format!("it is longer than {MAX_LENGTH} characters")));
            }
            let mut parser = Parser { rest: text, variables, depth: 0, work: 0 };
            let bound = match parser.sum()? {
                _ if !parser.rest.trim().is_empty() => return Err(parser.expected("an operator")),
                Linear { slope: Some(ratio), constant } => Bound::with_additive(ratio, constant),
                Linear { slope: None, constant } => Bound::bare(constant),
            };
            if bound.ratio.is_negative() {
                return Err(Error::input(format!("the ratio {} is negative", bound.ratio)));
            }
            Ok(bound)
        };
        read().map_err(|error| error.at(format!("claim {}", quote(text))))
    }
}

/// `slope * opt + constant`, with no slope if `opt` is not mentioned.
struct Linear {
    slope: Option<Num>,
    constant: Num,
}

impl Linear {
    fn of(constant: Num) -> Linear {
        Linear { slope: None, constant }
    }

    fn times(self, factor: &Num) -> Linear {
        Linear { slope: self.slope.map(|slope| slope * factor), constant: self.constant * factor }
    }

    fn words(&self) -> usize {
        self.constant.words() + self.slope.as_ref().map_or(0, Num::words)
    }

    fn number(self) -> Result<Num> {
        match self.slope {
            None => Ok(self.constant),
            Some(_) => Err(Error::input("it must be linear in opt, as c*opt + b is")),
        }
    }
}

struct Parser<'a> {
    rest: &'a str,
    variables: &'a [(String, Num)],
    depth: usize,
    work: usize,
}

impl<'a> Parser<'a> {
    /// Counts one operation, before it is done, on numbers of so many words. Reducing a fraction is quadratic.
    fn spend(&mut self, words: usize) -> Result<()> {
        self.work += words.pow(2);
        match self.work > MAX_WORK {
            true => Err(Error::input("its numbers are too long to work out")),
            false => Ok(()),
        }
    }

    fn sum(&mut self) -> Result<Linear> {
        let mut total = self.product()?;
        while let Some(sign) = self.eat("+-") {
            let term = self.product()?;
            self.spend(total.constant.words() + term.words())?;
            let term = if sign == '+' { term } else { term.times(&Num::from(-1)) };
            total.constant += term.constant;
            total.slope = total.slope.into_iter().chain(term.slope).reduce(|a, b| a + b);
        }
        Ok(total)
    }

    fn product(&mut self) -> Result<Linear> {
        let mut value = self.factor()?;
        let mut divided = false;
        loop {
            // `2k` is a product, but `1/2k` could mean two things and is left to fail.
            let adjacent = !divided && self.rest.starts_with(|c: char| c.is_alphabetic() || c == '(');
            let Some(operator) = self.eat("*/").or(adjacent.then_some('*')) else { return Ok(value) };
            let factor = self.factor()?;
            // A product of two long numbers is longer than either, and slower again to reduce.
            self.spend(value.words() + factor.words() + value.words().min(factor.words()))?;
            divided = operator == '/';
            value = match (divided, &value.slope) {
                (true, _) => value.times(&reciprocal(factor.number()?)?),
                (false, None) => factor.times(&value.constant),
                (false, Some(_)) => value.times(&factor.number()?),
            };
        }
    }

    fn factor(&mut self) -> Result<Linear> {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err(Error::input(format!("it nests more than {MAX_DEPTH} deep")));
        }
        let mut value = match self.eat("-") {
            Some(_) => {
                let negated = self.factor()?;
                self.spend(negated.words())?;
                negated.times(&Num::from(-1))
            }
            None => self.atom()?,
        };
        if self.eat("^").is_some() {
            let base = value.number()?;
            let exponent = whole(self.factor()?.number()?, MAX_POWER_WORDS / base.words(), "an exponent")?;
            value = Linear::of(base.pow(exponent as u32));
        }
        self.depth -= 1;
        Ok(value)
    }

    fn atom(&mut self) -> Result<Linear> {
        if self.eat("(").is_some() {
            let inner = self.sum()?;
            return self.eat(")").map(|_| inner).ok_or_else(|| self.expected("`)`"));
        }
        self.rest = self.rest.trim_start();
        let digits = self.take(|c| c.is_ascii_digit() || c == '.');
        if !digits.is_empty() {
            return digits.parse().map(Linear::of);
        }
        if let Some(value) = self.compound_name() {
            return Ok(Linear::of(value));
        }
        match self.take(char::is_alphabetic) {
            "" => Err(self.expected("a number or a name")),
            "opt" | "OPT" => Ok(Linear { slope: Some(Num::ONE), constant: Num::ZERO }),
            "H" => {
                self.eat("_");
                let n = whole(self.atom()?.number()?, MAX_HARMONIC, "the argument of H")?;
                self.spend(n / HARMONIC_PER_WORD)?;
                Ok(Linear::of(Num::harmonic(n)))
            }
            name => match self.variables.iter().find(|(known, _)| known == name) {
                Some((_, value)) => Ok(Linear::of(value.clone())),
                None => {
                    let known = self.variables.iter().map(|(known, _)| known.as_str());
                    Err(Error::unknown("name", name, known.chain(["opt", "H"])))
                }
            },
        }
    }

    /// Takes the longest variable that comes next and has more than letters in its name, as `idle_cost` or `k2`.
    fn compound_name(&mut self) -> Option<Num> {
        let goes_on = |letter: char| letter.is_alphanumeric() || letter == '_';
        let comes_next =
            |name: &str| self.rest.strip_prefix(name).is_some_and(|rest| !rest.starts_with(goes_on));
        let compound = self.variables.iter().filter(|(name, _)| !name.chars().all(char::is_alphabetic));
        let (name, value) =
            compound.filter(|(name, _)| comes_next(name)).max_by_key(|(name, _)| name.len())?;
        self.rest = &self.rest[name.len()..];
        Some(value.clone())
    }

    fn eat(&mut self, symbols: &str) -> Option<char> {
        let mut chars = self.rest.trim_start().chars();
        let symbol = chars.next().filter(|c| symbols.contains(*c))?;
        self.rest = chars.as_str();
        Some(symbol)
    }

    fn take(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(self.rest.find(|c| !belongs(c)).unwrap_or(self.rest.len()));
        taken
    }

    fn expected(&self, what: &str) -> Error {
        match self.rest.trim() {
            "" => Error::input(format!("expected {what} at the end")),
            rest => Error::input(format!("expected {what} before {}", quote(rest))),
        }
    }
}

fn reciprocal(value: Num) -> Result<Num> {
    if value.is_zero() { Err(Error::input("it divides by zero")) } else { Ok(Num::ONE / value) }
}

fn whole(value: Num, most: usize, what: &str) -> Result<usize> {
    let fits = value.to_usize().filter(|n| *n <= most);
    fits.ok_or_else(|| Error::input(format!("{what} must be a whole number from 0 to {most}")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_may_have_more_than_letters() {
        let variables = [("k", 2), ("k2", 5), ("idle_cost", 7), ("move-cost", 11), ("move", 13)];
        let variables = variables.map(|(name, value)| (name.to_string(), Num::from(value)));
        for (text, ratio) in
            [("k2-k", 3), ("2idle_cost", 14), ("move-cost", 11), ("move-k", 11), ("H_k*k", 3)]
        {
            assert_eq!(Bound::parse(text, &variables).unwrap().ratio, ratio.into(), "{text}");
        }
        assert!(Bound::parse("k22", &variables).is_err());
    }

    fn parse(text: &str) -> Result<String> {
        let variables = [("k".to_string(), 4.into()), ("h".to_string(), 2.into())];
        Bound::parse(text, &variables).map(|bound| bound.to_string())
    }

    #[test]
    fn accepts() {
        for (text, bound) in [
            ("k", "4"),
            ("k*opt", "4*opt"),
            ("k*opt + 4", "4*opt + 4"),
            ("(opt - 1) * k / 8", "1/2*opt - 1/2"),
            ("k/(k-h+1)", "4/3"),
            ("2k-1", "7"),
            ("2H_k", "25/6"),
            ("2*H(k-1)", "11/3"),
            ("-2^2 + k^2", "12"),
            ("0*opt + 1.5", "0*opt + 3/2"),
        ] {
            assert_eq!(parse(text).unwrap(), bound, "{text}");
            assert_eq!(parse(bound).unwrap(), bound);
        }
    }

    #[test]
    fn long_arithmetic_is_refused() {
        assert!(parse(&["9^4000"; 100].join("*")).unwrap_err().to_string().contains("too long"));
    }

    #[test]
    fn rejects() {
        let deep = "(".repeat(500);
        for text in
            ["", "k +", "opt*opt", "1/opt", "1/0", "1/2k", "n", "(k", "k 4", "-1", "9^9^9", "H(1/2)", &deep]
        {
            assert!(matches!(parse(text), Err(Error::Input(_))), "{text}");
        }
    }
}
