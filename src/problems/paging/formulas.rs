//! Paging for Z3, as file caching with unit files.

use super::{Move, Page, Paging};
use crate::Result;
use crate::problems::file_caching::{FileCaching, formulas};
use crate::z3::Schedules;

pub(super) fn schedules(problem: &Paging, requests: &[Page]) -> Result<Schedules<Paging>> {
    let mut files = FileCaching::new(problem.h as u64, problem.h as u64, Vec::new());
    files.bypass = problem.bypass;
    let (Schedules { formula, cost, decode }, requests) =
        (formulas::schedules(&files, requests)?, requests.to_vec());
    let decode = move |values: &_| {
        let moves = decode(values).into_iter().zip(&requests);
        moves
            .map(|(action, &page)| {
                Move::Rearrange(Box::new((action.evict, Vec::from_iter(action.write.then_some(page)))))
            })
            .collect()
    };
    Ok(Schedules { formula, cost, decode: Box::new(decode) })
}
