//! The extension module `sscsync._core`.
