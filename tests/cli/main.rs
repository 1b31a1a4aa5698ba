//! The command line, tested from outside.

mod bad_input;
mod certificates;
mod commands;
mod common;
mod corpus;
mod data;
mod docs;
mod exact;
mod hunts;
mod reconfig;
mod server;
mod threaded;
mod weighted;
mod z3;
