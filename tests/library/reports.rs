//! The referee of a cache with sizes that says only hit or miss, against the plain sum of what it must hold.

use advsearch::format::{Fields, Format};
use advsearch::problems::file_caching::{File, FileCaching};
use advsearch::problems::paging::Page;
use advsearch::{Dice, Problem, Side};

#[test]
fn hits_are_refused_just_when_they_overfill_the_cache() {
    let (mut refused, mut accepted) = (0, 0);
    for seed in 0..2000 {
        let mut dice = Dice::seeded(seed);
        let sizes = [(); 4].map(|()| 1 + dice.uniform(4) as u64);
        let problem = FileCaching::new(7, 7, sizes.map(|size| File::new(size, 1, 1)).into());
        // The room in use after each request, and when each file was last requested.
        let (mut store, mut used, mut last) = (problem.start(Side::Online), Vec::new(), [None; 4]);
        for now in 0..14 {
            let file = dice.uniform(4);
            let hit = last[file].is_some() && dice.uniform(3) > 0;
            used.push(0);
            let from = last[file].replace(now).filter(|_| hit).map_or(now, |then| then + 1);
            used[from..].iter_mut().for_each(|room| *room += sizes[file]);
            let (page, reply) = (Page(file as u32), Fields::parse(&format!(r#"{{"hit":{hit}}}"#)).unwrap());
            let report = problem.read_move(&store, &page, &reply).unwrap();
            let fits = used.iter().all(|room| *room <= 7);
            assert_eq!(problem.apply(&mut store, &page, &report).is_ok(), fits, "seed {seed}");
            if !fits {
                refused += 1;
                break;
            }
            accepted += u32::from(hit);
        }
    }
    assert!(refused > 500 && accepted > 5000, "{refused} {accepted}");
}
