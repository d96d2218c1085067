//! A limit on how far the process may grow.

use std::time::Instant;

use crate::GLANCE;

/// The memory that the process may reach.
#[derive(Debug)]
pub struct Ceiling {
    mebibytes: usize,
    measured: Instant,
}

fn memory_in_use() -> usize {
    memory_stats::memory_stats().map_or(0, |memory| memory.physical_mem >> 20)
}

impl Ceiling {
    /// So many MiB above what is in use now.
    pub fn allowing(growth: usize) -> Self {
        Self { mebibytes: memory_in_use().saturating_add(growth), measured: Instant::now() }
    }

    /// Whether the process has outgrown it. It measures only now and then, so it can be asked at every step.
    pub fn is_passed(&mut self) -> bool {
        if self.measured.elapsed() < GLANCE {
            return false;
        }
        self.measured = Instant::now();
        memory_in_use() > self.mebibytes
    }
}
