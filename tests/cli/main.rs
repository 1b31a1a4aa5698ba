//! The command line, tested from outside.

mod bad_input;
mod commands;
mod common;
mod corpus;
mod data;
mod docs;
mod hunts;
