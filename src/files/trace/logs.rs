//! Logs with a grammar of their own: a web server's access log, and the output of valgrind's lackey.

use std::borrow::Cow;
use std::net::Ipv4Addr;

use super::access::{Access, Splitter};
use super::objects::Size;
use super::options::Options;
use super::sample::each_data_line;
use super::sink::Sink;
use super::tally::Tally;
use crate::files::Text;
use crate::{Error, Result};

/// The id and the size of a request.
type Entry<'a> = (Cow<'a, str>, Size);

pub(super) struct Log {
    pub flag: &'static str,
    /// Its name in a sentence, and what an id is.
    about: &'static str,
    pub radix: Option<u32>,
    parse: fn(&str) -> Option<Entry>,
    is_banner: fn(&str) -> bool,
}

pub(super) const ACCESS_LOG: Log = Log {
    flag: "access-log",
    about: "an access log, with each URL as an id",
    radix: None,
    parse: parse_access,
    is_banner: |line| line.starts_with('#'),
};

pub(super) const LACKEY: Log = Log {
    flag: "lackey",
    about: "lackey's output, with each address as an id",
    radix: Some(16),
    parse: parse_lackey,
    is_banner: |line| ["==", "--", "**", "#", "SB "].iter().any(|start| line.starts_with(start)),
};

/// `[SITE:PORT] CLIENT IDENTITY USER [TIME] "METHOD URL PROTOCOL" STATUS BYTES`, and perhaps more.
fn parse_access(line: &str) -> Option<Entry<'_>> {
    let (start, rest) = line.split_once("] \"")?;
    let (asker, _time) = start.rsplit_once(" [")?;
    // Old servers leave the quotes inside a request as they are.
    let (request, size) = rest.match_indices("\" ").find_map(|(end, _)| {
        let mut after = rest[end + 2..].split_ascii_whitespace();
        after.next().filter(|status| status.len() == 3 && status.parse::<u16>().is_ok())?;
        Some((&rest[..end], Size::parse(after.next()?).ok()?))
    })?;
    let (_, target) = request.split_once(' ').filter(|(method, _)| is_method(method))?;
    let url = target.rsplit_once(" HTTP/").map_or(target, |(url, _)| url).trim();
    let site = asker.split_ascii_whitespace().nth_back(3).and_then(site);
    let id = site.map_or(Cow::from(url), |site| format!("{site}{url}").into());
    (!url.is_empty()).then_some((id, size))
}

/// The `NAME` or `NAME:PORT` that a field ends in. A time, a client's address and the file's name from grep are no site.
fn site(field: &str) -> Option<&str> {
    let before_port =
        field.rsplit_once(':').filter(|(_, port)| port.parse::<u16>().is_ok()).map(|(name, _)| name);
    let before_port_or_all = before_port.unwrap_or(field);
    let name = before_port_or_all.rsplit(':').next()?;
    let is_name = name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b".-_".contains(&byte))
        && name.rsplit('.').next()?.starts_with(|c: char| c.is_ascii_alphabetic())
        && (before_port.is_some() || name.contains('.'));
    (is_name || before_port.is_some() && name.parse::<Ipv4Addr>().is_ok())
        .then(|| &field[before_port_or_all.len() - name.len()..])
}

fn is_method(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_alphabetic() || byte == b'-')
}

/// `KIND ADDRESS,SIZE`, for an instruction, a load, a store or a modification.
fn parse_lackey(line: &str) -> Option<Entry<'_>> {
    let (address, size) =
        line.strip_prefix(['I', 'L', 'S', 'M'])?.strip_prefix([' ', '\t'])?.split_once(',')?;
    let address = Some(address.trim()).filter(|address| u64::from_str_radix(address, 16).is_ok())?;
    Some((address.into(), Size::of(size.trim().parse().ok()?)))
}

impl Log {
    /// The one that most of these lines are in, its banners aside.
    pub fn fitting(lines: &[(usize, String)]) -> Option<&'static Log> {
        [&ACCESS_LOG, &LACKEY].into_iter().find(|log| {
            let lines = lines.iter().map(|(_, line)| line.trim()).filter(|line| !(log.is_banner)(line));
            2 * lines.clone().filter(|line| (log.parse)(line).is_some()).count() > lines.count()
        })
    }

    pub fn read(
        &self,
        text: Text,
        options: &Options,
        splitter: &mut Splitter,
        sink: &mut Sink,
    ) -> Result<String> {
        let mut others = Tally::default();
        each_data_line(text, options, sink, |number, line, sink| {
            let line = line.trim();
            match (self.parse)(line) {
                _ if (self.is_banner)(line) => {}
                Some((id, size)) => splitter.add(&Access { size: Some(size), ..Access::of(&id) }, sink)?,
                None => others.add(number, line),
            }
            Ok(())
        })?;
        match others.lines() {
            Some(lines) if sink.requests.is_empty() => {
                return Err(Error::input(format!("`--format {}` finds no request in {lines}", self.flag)));
            }
            Some(lines) => sink.notices.push(format!("left out {lines} with no request")),
            None => {}
        }
        Ok(self.about.into())
    }
}
