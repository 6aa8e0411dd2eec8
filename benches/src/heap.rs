//! The heap that every contestant shares: the system's allocator, metered on request.
#![expect(unsafe_code, reason = "an allocator cannot be written or configured without it")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::hint::black_box;
use std::sync::atomic::{AtomicBool, AtomicIsize, AtomicUsize, Ordering::Relaxed};

/// What a piece of work asked of the heap.
pub struct Usage {
    /// Growing a block counts as one.
    pub allocations: usize,
    pub peak_bytes: usize,
}

/// Runs `work` with the meter on.
pub fn measure<T>(work: impl FnOnce() -> T) -> Usage {
    HEAP.allocations.store(0, Relaxed);
    HEAP.live_bytes.store(0, Relaxed);
    HEAP.peak_bytes.store(0, Relaxed);
    HEAP.metering.store(true, Relaxed);
    black_box(work());
    HEAP.metering.store(false, Relaxed);
    Usage {
        allocations: HEAP.allocations.load(Relaxed),
        peak_bytes: HEAP.peak_bytes.load(Relaxed).unsigned_abs(),
    }
}

/// Stops glibc from handing freed memory back to the kernel. Otherwise each tree is built on fresh
/// pages, and their faults cost more than the parsing does. Other allocators are left as they are.
pub fn keep_freed_memory() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: `mallopt` takes no pointers, and no other thread is running yet.
    unsafe {
        libc::mallopt(libc::M_TRIM_THRESHOLD, libc::c_int::MAX);
        libc::mallopt(libc::M_MMAP_MAX, 0);
    }
}

#[global_allocator]
static HEAP: MeteredHeap = MeteredHeap {
    metering: AtomicBool::new(false),
    allocations: AtomicUsize::new(0),
    live_bytes: AtomicIsize::new(0),
    peak_bytes: AtomicIsize::new(0),
};

struct MeteredHeap {
    /// Off while anything is timed, when the meter costs one predictable branch.
    metering: AtomicBool,
    allocations: AtomicUsize,
    /// Signed, since the work may free what was allocated before it.
    live_bytes: AtomicIsize,
    peak_bytes: AtomicIsize,
}

impl MeteredHeap {
    #[inline]
    fn record(&self, old_size: usize, new_size: usize) {
        if self.metering.load(Relaxed) {
            self.count(new_size.cast_signed() - old_size.cast_signed());
        }
    }

    #[cold]
    fn count(&self, growth: isize) {
        self.allocations.fetch_add(usize::from(growth > 0), Relaxed);
        let live = self.live_bytes.fetch_add(growth, Relaxed) + growth;
        self.peak_bytes.fetch_max(live, Relaxed);
    }
}

// SAFETY: each method passes its arguments on to `System`, whose contract is the same.
unsafe impl GlobalAlloc for MeteredHeap {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        self.record(0, layout.size());
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        self.record(0, layout.size());
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
        self.record(layout.size(), new_size);
        unsafe { System.realloc(block, layout, new_size) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        self.record(layout.size(), 0);
        unsafe { System.dealloc(block, layout) }
    }
}
