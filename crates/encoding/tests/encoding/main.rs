//! The encodings through their public interface.

mod codes;
mod detection;
mod peers;
