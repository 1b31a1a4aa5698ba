//! What the command line does with a report beside printing it.

use advsearch_model::printable;

use super::content::{Report, labelled};
use super::field::Field;
use crate::files::OutFile;

impl Report {
    /// Writes the page, if there is a place for it.
    pub(crate) fn save_html(&mut self, out: Option<OutFile>) {
        if let Some(out) = out
            && self.save_text(&out, &self.html())
        {
            self.line("report", &out.name);
        }
    }

    /// Writes the JSON of a shard for `merge`, if there is a place for it.
    pub(crate) fn save_shard(&mut self, out: Option<OutFile>) {
        match out.map(|out| out.save(&self.json).map(|()| out.name)) {
            Some(Ok(name)) => self.footer += &labelled("saved", &printable(&name)),
            Some(Err(error)) => self.complain(&error),
            None => {}
        }
    }

    /// Writes another form of the result, and says whether it could.
    pub(crate) fn save_text(&mut self, out: &OutFile, text: &str) -> bool {
        out.save_with(|file| file.write_all(text.as_bytes()))
            .inspect_err(|error| self.complain(error))
            .is_ok()
    }

    /// Adds something for the user to know.
    pub(crate) fn note(&mut self, notice: &str) {
        self.line("note", notice);
        self.field(Field::Notices, vec![notice]);
    }

    /// Its [`text`](Self::text) without a copy, which for a long table may be large.
    pub(crate) fn text_parts(&self) -> [&str; 2] {
        [&self.text, &self.footer]
    }

    /// Its labelled lines.
    pub(crate) fn facts(&self) -> &[(String, String)] {
        &self.page.facts
    }

    /// The report that is just a shell script.
    pub(crate) fn of_script(script: String) -> Report {
        let mut report = Report::default();
        report.field(Field::Script, script.as_str());
        report.text = script;
        report
    }

    /// The report that is just a schema.
    pub(crate) fn of_schema(schema: serde_json::Value) -> Report {
        let mut report = Report::default();
        report.text = format!("{schema:#}\n");
        report.json = schema.as_object().cloned().unwrap_or_default();
        report
    }
}
