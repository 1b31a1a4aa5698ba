//! Erases a problem's type, so that the floors above are compiled once.
#![allow(deprecated, dead_code)]

pub mod trace;
