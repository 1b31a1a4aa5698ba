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
        let mut problem = FileCaching::new(7, 7, sizes.map(|size| File::new(size, 1, 1)).into());
        problem.bypass = seed % 2 == 0;
        // The room in use after each request, and from when on each file has had none.
        let (mut store, mut used, mut last) = (problem.start(Side::Online), Vec::new(), [None; 4]);
        for now in 0..14 {
            let file = dice.uniform(4);
            let hit = last[file].is_some() && dice.uniform(3) > 0;
            used.push(0);
            let from = last[file].filter(|_| hit).unwrap_or(now);
            // With bypass, a miss needs room only once a hit shows that the file was written.
            let until = if hit || !problem.bypass { now + 1 } else { now };
            used[from..until].iter_mut().for_each(|room| *room += sizes[file]);
            last[file] = Some(until);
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
