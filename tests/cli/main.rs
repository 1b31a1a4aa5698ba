//! The command line, tested from outside.

mod agreement;
mod bad_input;
mod certificates;
mod claims;
mod commands;
mod common;
mod config;
mod corpus;
mod data;
mod docs;
mod exact;
mod hunts;
mod limits;
mod losses;
mod own_problem;
mod pages;
mod programs;
mod reconfig;
mod released;
mod server;
mod shards;
mod threaded;
mod traces;
mod verdicts;
mod weighted;
mod z3;
