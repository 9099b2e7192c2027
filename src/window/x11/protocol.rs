//! The few X requests that we make. They go through the program's own connection, so that they stay in order with its
//! drawing, and through XCB, so that their errors come back to us instead of to its handler.

use super::library::{Library, XcbPointer, XcbProtocolRequest};
use std::os::fd::{IntoRawFd, OwnedFd};
use std::ptr::null_mut;
use std::sync::atomic::{AtomicPtr, Ordering};

const GET_WINDOW_ATTRIBUTES: u8 = 3;
const GET_GEOMETRY: u8 = 14;
const QUERY_FONT: u8 = 47;
const CREATE_PIXMAP: u8 = 53;
const FREE_PIXMAP: u8 = 54;
const CREATE_GC: u8 = 55;
const FREE_GC: u8 = 60;
const POLY_FILL_RECTANGLE: u8 = 70;
const PUT_IMAGE: u8 = 72;
const GET_IMAGE: u8 = 73;
const POLY_TEXT_16: u8 = 75;
const QUERY_EXTENSION: u8 = 98;

const SHM_DETACH: u8 = 2;
const SHM_PUT_IMAGE: u8 = 3;
const SHM_ATTACH_FD: u8 = 6;

const Z_PIXMAP: u8 = 2;

/// A request whose outcome has yet to be collected or ignored.
#[must_use]
pub struct Cookie(u32);

/// A reply, in the client's byte order. Fields past its end read as zero.
pub struct Reply(Vec<u8>);

impl Reply {
    fn field<const N: usize>(&self, at: usize) -> [u8; N] {
        self.0.get(at..).and_then(|rest| rest.first_chunk()).copied().unwrap_or([0; N])
    }

    pub fn byte(&self, at: usize) -> u8 {
        self.field::<1>(at)[0]
    }

    pub fn short(&self, at: usize) -> u16 {
        u16::from_ne_bytes(self.field(at))
    }

    pub fn word(&self, at: usize) -> u32 {
        u32::from_ne_bytes(self.field(at))
    }

    pub fn data(&self) -> &[u8] {
        &self.0[32..]
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Geometry {
    pub root: u32,
    pub depth: u8,
    pub size: [u32; 2],
}

/// What an image is drawn on, and with.
#[derive(Clone, Copy)]
pub struct Destination {
    pub drawable: u32,
    pub gc: u32,
    pub depth: u8,
}

/// Two 16-bit fields as one word.
fn pair([first, second]: [u32; 2]) -> u32 {
    bytemuck::cast([first as u16, second as u16])
}

pub struct Connection {
    library: &'static Library,
    /// Null once the program has closed the display. Every request then fails.
    xcb: AtomicPtr<std::ffi::c_void>,
}

impl Connection {
    /// # Safety
    /// `xcb` stays connected until `close`, and is not disconnected while another thread uses it.
    pub unsafe fn new(library: &'static Library, xcb: XcbPointer) -> Self {
        Self { library, xcb: AtomicPtr::new(xcb) }
    }

    pub fn close(&self) {
        self.xcb.store(null_mut(), Ordering::Release);
    }

    fn xcb(&self) -> Option<XcbPointer> {
        Some(self.xcb.load(Ordering::Acquire)).filter(|xcb| !xcb.is_null())
    }

    pub fn is_open(&self) -> bool {
        self.xcb().is_some()
    }

    fn send(&self, opcodes: [u8; 2], has_reply: bool, words: &[u32], data: &[u8], file: Option<OwnedFd>) -> Cookie {
        const CHECKED: i32 = 1;
        let Some(xcb) = self.xcb() else { return Cookie(0) };
        let mut head = vec![u32::from_ne_bytes([opcodes[0], opcodes[1], 0, 0])];
        head.extend(words);
        let part = |bytes: &[u8]| libc::iovec { iov_base: bytes.as_ptr().cast_mut().cast(), iov_len: bytes.len() };
        let head = libc::iovec { iov_base: head.as_mut_ptr().cast(), iov_len: 4 * head.len() };
        let mut parts = [part(&[]), part(&[]), head, part(data), part(&[0; 3][..data.len().wrapping_neg() % 4])];
        let request =
            XcbProtocolRequest { parts: 3, extension: null_mut(), opcode: opcodes[0], is_void: (!has_reply).into() };
        let (count, mut file) = file.map_or((0, 0), |file| (1, file.into_raw_fd()));
        // SAFETY: XCB writes only to the head and to the two parts before it. It closes the file once that is sent.
        Cookie(unsafe {
            (self.library.xcb_send_request_with_fds)(
                xcb,
                CHECKED,
                parts.as_mut_ptr().add(2),
                &request,
                count,
                &mut file,
            )
        })
    }

    fn tell(&self, opcodes: [u8; 2], words: &[u32], data: &[u8]) {
        self.ignore(self.send(opcodes, false, words, data, None));
    }

    fn ask(&self, opcodes: [u8; 2], words: &[u32], data: &[u8]) -> Cookie {
        self.send(opcodes, true, words, data, None)
    }

    pub fn ignore(&self, cookie: Cookie) {
        // SAFETY: the connection is open.
        self.xcb().inspect(|&xcb| unsafe { (self.library.xcb_discard_reply)(xcb, cookie.0) });
    }

    fn reply(&self, cookie: Cookie) -> Option<Reply> {
        let (xcb, mut error) = (self.xcb().filter(|_| cookie.0 != 0)?, null_mut());
        // SAFETY: XCB gives a malloc'ed reply of 32 bytes plus as many words as its second word says, or an error.
        unsafe {
            let reply = (self.library.xcb_wait_for_reply)(xcb, cookie.0, &mut error);
            let mut copy = Vec::new();
            if !reply.is_null() {
                let length = 32 + 4 * reply.cast::<u32>().add(1).read() as usize;
                if copy.try_reserve_exact(length).is_ok() {
                    copy.extend_from_slice(std::slice::from_raw_parts(reply, length));
                }
            }
            libc::free(reply.cast());
            libc::free(error.cast());
            (!copy.is_empty()).then_some(Reply(copy))
        }
    }

    fn succeeds(&self, cookie: Cookie) -> bool {
        // SAFETY: the connection is open, and an error is malloc'ed.
        self.xcb().filter(|_| cookie.0 != 0).is_some_and(|xcb| unsafe {
            let error = (self.library.xcb_request_check)(xcb, cookie.0);
            libc::free(error.cast());
            error.is_null()
        })
    }

    pub fn flush(&self) {
        // SAFETY: the connection is open.
        self.xcb().map(|xcb| unsafe { (self.library.xcb_flush)(xcb) });
    }

    pub fn new_id(&self) -> u32 {
        // SAFETY: the connection is open.
        self.xcb().map_or(0, |xcb| unsafe { (self.library.xcb_generate_id)(xcb) })
    }

    /// Whether the connection can carry a file descriptor.
    pub fn is_local(&self) -> bool {
        // SAFETY: the connection is open, and `address` has the room that `length` says.
        self.xcb().is_some_and(|xcb| unsafe {
            let (mut address, mut length) = (std::mem::zeroed(), size_of::<libc::sockaddr>() as libc::socklen_t);
            let found = libc::getsockname((self.library.xcb_get_file_descriptor)(xcb), &mut address, &mut length) == 0;
            found && i32::from(address.sa_family) == libc::AF_UNIX
        })
    }

    pub fn extension_opcode(&self, name: &str) -> Option<u8> {
        let reply = self.reply(self.ask([QUERY_EXTENSION, 0], &[pair([name.len() as u32, 0])], name.as_bytes()))?;
        (reply.byte(8) != 0).then(|| reply.byte(9))
    }

    pub fn ask_geometry(&self, drawable: u32) -> Cookie {
        self.ask([GET_GEOMETRY, 0], &[drawable], &[])
    }

    pub fn collect_geometry(&self, cookie: Cookie) -> Option<Geometry> {
        let reply = self.reply(cookie)?;
        Some(Geometry { root: reply.word(8), depth: reply.byte(1), size: [16, 18].map(|at| reply.short(at).into()) })
    }

    pub fn geometry(&self, drawable: u32) -> Option<Geometry> {
        self.collect_geometry(self.ask_geometry(drawable))
    }

    /// None for anything but a window.
    pub fn window_visual(&self, window: u32) -> Option<u32> {
        Some(self.reply(self.ask([GET_WINDOW_ATTRIBUTES, 0], &[window], &[]))?.word(8))
    }

    pub fn query_font(&self, font: u32) -> Option<Reply> {
        self.reply(self.ask([QUERY_FONT, 0], &[font], &[]))
    }

    pub fn create_pixmap(&self, like: Geometry) -> u32 {
        let pixmap = self.new_id();
        self.tell([CREATE_PIXMAP, like.depth], &[pixmap, like.root, pair(like.size)], &[]);
        pixmap
    }

    pub fn free_pixmap(&self, pixmap: u32) {
        self.tell([FREE_PIXMAP, 0], &[pixmap], &[]);
    }

    /// Without a font it paints pixel value 0; with one, all ones.
    pub fn create_gc(&self, drawable: u32, font: Option<u32>) -> u32 {
        const FOREGROUND_AND_FONT: u32 = 1 << 2 | 1 << 14;
        let gc = self.new_id();
        match font {
            Some(font) => self.tell([CREATE_GC, 0], &[gc, drawable, FOREGROUND_AND_FONT, u32::MAX, font], &[]),
            None => self.tell([CREATE_GC, 0], &[gc, drawable, 0], &[]),
        }
        gc
    }

    pub fn free_gc(&self, gc: u32) {
        self.tell([FREE_GC, 0], &[gc], &[]);
    }

    pub fn fill(&self, drawable: u32, gc: u32, size: [u32; 2]) {
        self.tell([POLY_FILL_RECTANGLE, 0], &[drawable, gc, 0, pair(size)], &[]);
    }

    pub fn draw_character(&self, drawable: u32, gc: u32, at: [i32; 2], code: u16) {
        let [row, column] = code.to_be_bytes();
        self.tell([POLY_TEXT_16, 0], &[drawable, gc, pair(at.map(|n| n as u32))], &[1, 0, row, column]);
    }

    pub fn get_image(&self, drawable: u32, size: [u32; 2]) -> Option<Reply> {
        self.reply(self.ask([GET_IMAGE, Z_PIXMAP], &[drawable, 0, pair(size), u32::MAX], &[]))
    }

    /// Sends the rows in as many requests as the server's limit makes necessary.
    pub fn put_image(&self, to: Destination, width: u32, row_bytes: usize, rows: &[u8]) {
        // SAFETY: the connection is open.
        let most_words = self.xcb().map_or(0, |xcb| unsafe { (self.library.xcb_get_maximum_request_length)(xcb) });
        // Small requests let the server work on one while the next is written.
        let rows_at_once = ((most_words as usize * 4).min(1 << 18).saturating_sub(32) / row_bytes).max(1);
        for (band, bytes) in rows.chunks(rows_at_once * row_bytes).enumerate() {
            let (size, place) = ([width, (bytes.len() / row_bytes) as u32], [0, (band * rows_at_once) as u32]);
            let depth = u32::from_ne_bytes([0, to.depth, 0, 0]);
            self.tell([PUT_IMAGE, Z_PIXMAP], &[to.drawable, to.gc, pair(size), pair(place), depth], bytes);
        }
    }

    /// `shm` is the opcode of MIT-SHM. Gives the segment's ID.
    pub fn attach_memory(&self, shm: u8, file: OwnedFd) -> Option<u32> {
        let (segment, read_only) = (self.new_id(), u32::from_ne_bytes([1, 0, 0, 0]));
        self.succeeds(self.send([shm, SHM_ATTACH_FD], false, &[segment, read_only], &[], Some(file))).then_some(segment)
    }

    pub fn detach_memory(&self, shm: u8, segment: u32) {
        self.tell([shm, SHM_DETACH], &[segment], &[]);
    }

    pub fn put_shared_image(&self, shm: u8, to: Destination, size: [u32; 2], segment: u32) {
        let layout = u32::from_ne_bytes([to.depth, Z_PIXMAP, 0, 0]);
        self.tell([shm, SHM_PUT_IMAGE], &[to.drawable, to.gc, pair(size), 0, pair(size), 0, layout, segment, 0], &[]);
    }
}
