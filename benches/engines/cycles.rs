//! The maximum cycle ratio, against Boost's on the same graphs.

use std::io::{BufWriter, Write};
use std::process::{Command, Stdio};

use advsearch::problems::paging::Paging;
use advsearch::{Limits, Num, Ratio, Watch};
use advsearch_adversaries::{Graph, Label, candidate_rng, max_cycle_ratio};
use rand::Rng;

use crate::exploring::{clock_arena, positions};
use crate::{on_threads, timed_thrice};

/// Boost needs a positive denominator on every cycle, so each arc's gets a thousandth more.
fn with_time(graph: &Graph) -> Graph {
    let (mut arcs, mut scaled) = (graph.arcs().peekable(), Graph::default());
    let scale =
        |label: &Label| Label::sure(&label.alg * Num::from(1000), &label.opt * Num::from(1000) + Num::ONE);
    for state in 0..graph.states() {
        scaled.add_state(
            std::iter::from_fn(|| arcs.next_if(|arc| arc.0 == state)).map(|arc| (arc.1, scale(arc.2))),
        );
    }
    scaled
}

fn random(states: usize) -> Graph {
    let (mut rng, mut graph) = (candidate_rng(0, 0), Graph::default());
    let mut arc = |_| {
        (
            rng.random_range(0..states),
            Label::sure(rng.random_range(0..100).into(), rng.random_range(1..100).into()),
        )
    };
    (0..states).for_each(|_| graph.add_state((0..8).map(&mut arc)));
    graph
}

/// Boost's ratio, and the seconds that it took once the graph was built.
fn boost(graph: &Graph) -> std::io::Result<[f64; 2]> {
    let mut child = Command::new("boost-cycle-ratio").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    let mut input = BufWriter::new(child.stdin.take().expect("it is piped"));
    writeln!(input, "{}", graph.states())?;
    graph
        .arcs()
        .try_for_each(|(from, to, label)| writeln!(input, "{from} {to} {} {}", label.alg, label.opt))?;
    drop(input);
    Ok(serde_json::from_slice(&child.wait_with_output()?.stdout)?)
}

pub fn against_boost() {
    println!("| Graph | Arcs | Ratio | advsearch, s | Boost, s | Times |\n|---|---|---|---|---|---|");
    for k in [8, 9] {
        let arena = clock_arena(&Paging::new(k), true);
        let graph =
            with_time(&Graph::of(&arena, &Limits::default(), &Watch::default()).expect("it is finite"));
        let theirs = on_a_graph(&format!("CLOCK k={k}"), &graph);
        let positions = positions(&arena);
        let (ratio, ours) =
            on_threads(1, || timed_thrice(|| positions.max_cycle_ratio().expect("it fits words")));
        println!("| The same as tables | | {ratio} | {ours:.3} | {theirs:.3} | {:.1} |", theirs / ours);
    }
    on_a_graph("random", &random(200_000));
}

/// Prints the row for `graph`, and returns Boost's seconds.
fn on_a_graph(name: &str, graph: &Graph) -> f64 {
    let (Ratio::Finite(ratio), ours) = timed_thrice(|| max_cycle_ratio(graph)) else {
        panic!("it is finite")
    };
    let [near, theirs] = boost(graph).expect("`make bench` has built the peer");
    let differs =
        if (near / ratio.to_f64() - 1.0).abs() > 1e-6 { format!(" (Boost: {near})") } else { String::new() };
    println!(
        "| {name} | {} | {ratio}{differs} | {ours:.3} | {theirs:.3} | {:.1} |",
        graph.arcs().count(),
        theirs / ours
    );
    theirs
}
