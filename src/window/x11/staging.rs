//! The memory from which a frame goes to the server.

use super::Display;
use super::protocol::Destination;
use std::os::fd::{AsRawFd, FromRawFd, OwnedFd};
use std::sync::Arc;

/// Shared with the server if it is on this machine and has MIT-SHM 1.2.
pub struct Staging {
    display: Arc<Display>,
    start: *mut u8,
    length: usize,
    /// The extension's opcode and the segment's ID.
    shared: Option<(u8, u32)>,
}

// SAFETY: the mapping belongs to this value alone; the server only reads it.
unsafe impl Send for Staging {}

fn memory_file(length: usize) -> Option<OwnedFd> {
    // SAFETY: the name is a string, and a new descriptor is ours to own.
    unsafe {
        let file = libc::memfd_create(c"ferrogl".as_ptr(), libc::MFD_CLOEXEC);
        let file = (file >= 0).then(|| OwnedFd::from_raw_fd(file))?;
        // Reserving the pages turns a later SIGBUS into a failure here.
        (libc::fallocate(file.as_raw_fd(), 0, 0, length.try_into().ok()?) == 0).then_some(file)
    }
}

impl Staging {
    pub fn new(display: &Arc<Display>, length: usize) -> Option<Self> {
        let shm = display.shm_opcode().and_then(|opcode| Some((opcode, memory_file(length)?)));
        let (kind, file) = match &shm {
            Some((_, file)) => (libc::MAP_SHARED, file.as_raw_fd()),
            None => (libc::MAP_PRIVATE | libc::MAP_ANONYMOUS, -1),
        };
        let access = libc::PROT_READ | libc::PROT_WRITE;
        // SAFETY: this makes a new mapping.
        let start = unsafe { libc::mmap(std::ptr::null_mut(), length, access, kind | libc::MAP_POPULATE, file, 0) };
        if start == libc::MAP_FAILED {
            return None;
        }
        let shared = shm.and_then(|(opcode, file)| Some((opcode, display.connection.attach_memory(opcode, file)?)));
        Some(Self { display: display.clone(), start: start.cast(), length, shared })
    }

    pub fn bytes(&mut self) -> &mut [u8] {
        // SAFETY: the mapping has this length, and lasts as long as `self`.
        unsafe { std::slice::from_raw_parts_mut(self.start, self.length) }
    }

    /// The server may go on reading the bytes until it has answered a later request.
    pub fn put(&mut self, to: Destination, size: [u32; 2]) {
        let (display, row_bytes) = (self.display.clone(), self.length / size[1] as usize);
        match self.shared {
            Some((opcode, segment)) => display.connection.put_shared_image(opcode, to, size, segment),
            None => display.connection.put_image(to, size[0], row_bytes, self.bytes()),
        }
    }
}

impl Drop for Staging {
    fn drop(&mut self) {
        if let Some((opcode, segment)) = self.shared {
            self.display.connection.detach_memory(opcode, segment);
        }
        // SAFETY: nothing borrows the mapping any more; the server has its own.
        unsafe { libc::munmap(self.start.cast(), self.length) };
    }
}
