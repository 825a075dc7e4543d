//! The evaluator and searches of sscsync.
