//! The first steps of an input in words and pictures.

use crate::entry::Picture;
use crate::erased::Stride;
use crate::format::Names;

/// The fewest and the most frames of a long input.
const FRAMES: (usize, usize) = (10, 300);
/// Frames end once their pictures have held so many things, since each takes time to list and room in the page.
const MAX_BULK: usize = 12_000;
/// The most items or loads in a picture, and the most characters.
const MAX_ITEMS: usize = 64;
const MAX_TEXT: usize = 400;

#[derive(Default)]
pub struct Frames {
    frames: Vec<Frame>,
    bulk: usize,
}

impl Frames {
    /// Adds the next step, unless there are enough.
    pub fn add(&mut self, stride: &Stride, names: &Names) {
        if self.frames.len() < if self.bulk < MAX_BULK { FRAMES.1 } else { FRAMES.0 } {
            let pictures = stride.scene.pictures(names);
            self.bulk += pictures.iter().map(bulk).sum::<usize>();
            self.frames.push(Frame::of(stride, pictures, names));
        }
    }

    pub fn finish(self) -> Vec<Frame> {
        self.frames
    }
}

fn bulk(picture: &Picture) -> usize {
    match picture {
        Picture::Text(text) => text.split(' ').count(),
        Picture::Items(items) => items.len(),
        Picture::Loads(loads) => loads.len(),
        Picture::Map(map) => map.points.len() + map.servers.len(),
    }
}

#[derive(Clone, Debug)]
pub struct Frame {
    pub request: String,
    /// For each side: what it did and paid, and where that left it.
    pub sides: [(String, Picture); 2],
    pub potential: Option<String>,
}

fn cut(text: &str) -> String {
    let start: String = text.chars().take(MAX_TEXT).collect();
    advsearch_model::printable(&start) + if start.len() < text.len() { "..." } else { "" }
}

fn trimmed(picture: Picture) -> Picture {
    match picture {
        Picture::Text(text) => Picture::Text(cut(&text)),
        Picture::Items(items) => {
            let more = items
                .len()
                .checked_sub(MAX_ITEMS)
                .filter(|more| *more > 0)
                .map(|more| format!("and {more} more"));
            Picture::Items(items.iter().take(MAX_ITEMS).map(|item| cut(item)).chain(more).collect())
        }
        Picture::Loads(loads) if loads.len() > MAX_ITEMS => {
            Picture::Text(cut(&format!("{:?}", &loads[..MAX_ITEMS])))
        }
        other => other,
    }
}

impl Frame {
    fn of(stride: &Stride, [online, offline]: [Picture; 2], names: &Names) -> Frame {
        let moves = stride.scene.moves(names);
        let did = |side: usize| {
            cut(&format!("{}: pays {}, {} in all", moves[side], stride.costs[side], stride.totals[side]))
        };
        Frame {
            request: cut(&stride.scene.request(names)),
            sides: [(did(0), trimmed(online)), (did(1), trimmed(offline))],
            potential: stride
                .potential
                .as_ref()
                .map(|[value, slack]| format!("potential {value}, slack {slack}")),
        }
    }
}
