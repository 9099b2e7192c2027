//! Debug messages, their filters, log and groups (KHR_debug, ARB_debug_output).

use crate::api::{Address, GlResult, Pname, Token, Values, fail, gl, require, token_enum};
use crate::context::Context;
use std::collections::VecDeque;
use std::ffi::{c_char, c_void};

/// With the terminator.
const MAX_MESSAGE_LENGTH: usize = 4096;
const MAX_LOGGED_MESSAGES: usize = 64;
/// With the default group.
const MAX_GROUP_DEPTH: usize = 64;

/// Source, type, id, severity, length, text, and the program's pointer.
pub type DebugCallback = Option<extern "C" fn(u32, u32, u32, u32, i32, *const c_char, *const c_void)>;

token_enum! {
    pub enum Source {
        Api = DEBUG_SOURCE_API,
        WindowSystem = DEBUG_SOURCE_WINDOW_SYSTEM,
        ShaderCompiler = DEBUG_SOURCE_SHADER_COMPILER,
        ThirdParty = DEBUG_SOURCE_THIRD_PARTY,
        Application = DEBUG_SOURCE_APPLICATION,
        Other = DEBUG_SOURCE_OTHER,
    }
}

token_enum! {
    pub enum Kind {
        Error = DEBUG_TYPE_ERROR,
        Deprecated = DEBUG_TYPE_DEPRECATED_BEHAVIOR,
        Undefined = DEBUG_TYPE_UNDEFINED_BEHAVIOR,
        Portability = DEBUG_TYPE_PORTABILITY,
        Performance = DEBUG_TYPE_PERFORMANCE,
        Other = DEBUG_TYPE_OTHER,
        Marker = DEBUG_TYPE_MARKER,
        PushGroup = DEBUG_TYPE_PUSH_GROUP,
        PopGroup = DEBUG_TYPE_POP_GROUP,
    }
}

token_enum! {
    pub enum Severity {
        High = DEBUG_SEVERITY_HIGH,
        Medium = DEBUG_SEVERITY_MEDIUM,
        Low = DEBUG_SEVERITY_LOW,
        Notification = DEBUG_SEVERITY_NOTIFICATION,
    }
}

#[derive(Clone, Copy)]
pub struct Header {
    pub source: Source,
    pub kind: Kind,
    pub id: u32,
    pub severity: Severity,
}

/// The messages that a call of glDebugMessageControl chose; `None` is GL_DONT_CARE.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Selector([Option<u32>; 4]);

/// For each selector, the number of the last call that used it and what that call said. The latest match decides.
type Filters = rustc_hash::FxHashMap<Selector, (u64, bool)>;

struct Group {
    header: Header,
    text: Vec<u8>,
    outer_filters: Filters,
}

#[derive(Default)]
pub struct DebugOutput {
    enabled: bool,
    /// Only kept for queries: messages always come from inside the call that causes them.
    synchronous: bool,
    callback: DebugCallback,
    user: Address,
    filters: Filters,
    control_calls: u64,
    groups: Vec<Group>,
    /// The texts are terminated.
    log: VecDeque<(Header, Vec<u8>)>,
}

impl DebugOutput {
    pub(super) fn is_enabled(&self) -> bool {
        self.enabled
    }

    pub fn flag(&mut self, cap: Pname) -> Option<&mut bool> {
        match cap.0 {
            gl::DEBUG_OUTPUT => Some(&mut self.enabled),
            gl::DEBUG_OUTPUT_SYNCHRONOUS => Some(&mut self.synchronous),
            _ => None,
        }
    }

    fn passes(&self, Header { source, kind, id, severity }: Header) -> bool {
        let fields = [source.token(), kind.token(), severity.token(), id];
        let selector = |cared: usize| Selector(std::array::from_fn(|i| (cared >> i & 1 == 1).then_some(fields[i])));
        let latest = (0..1 << fields.len()).filter_map(|cared| self.filters.get(&selector(cared))).max();
        latest.map_or(severity != Severity::Low, |&(_, enabled)| enabled)
    }

    pub(super) fn send<T: Into<Vec<u8>>>(&mut self, header: Header, text: impl FnOnce() -> T) {
        let has_room = self.callback.is_some() || self.log.len() < MAX_LOGGED_MESSAGES;
        if !(self.enabled && has_room && self.passes(header)) {
            return;
        }
        let mut text: Vec<u8> = text().into();
        text.truncate(MAX_MESSAGE_LENGTH - 1);
        let length = text.len() as i32;
        text.push(0);
        let Some(callback) = self.callback else { return self.log.push_back((header, text)) };
        let (Header { source, kind, id, severity }, user) = (header, std::ptr::with_exposed_provenance(self.user.0));
        callback(source.token(), kind.token(), id, severity.token(), length, text.as_ptr().cast(), user);
    }
}

fn require_program_source(source: Source) -> GlResult {
    let is_program = matches!(source, Source::Application | Source::ThirdParty);
    require!(is_program, InvalidEnum, "source {:#06x} is not the application or a third party", source.token());
    Ok(())
}

impl Context {
    /// A context created with the debug flag starts with its output on.
    pub fn set_debug_context(&mut self) {
        self.debug.enabled = true;
    }

    /// A string that is terminated if `length` is negative, and is shorter than `limit`.
    pub(super) fn read_text(&self, length: i32, at: Address, limit: usize) -> GlResult<Vec<u8>> {
        let length = usize::try_from(length).or_else(|_| self.client.string(at, limit).map(<[u8]>::len))?;
        require!(length < limit, InvalidValue, "the text is not shorter than {limit} bytes");
        self.client.read(at, length)
    }

    pub fn debug_message_callback(&mut self, callback: DebugCallback, user: Address) {
        (self.debug.callback, self.debug.user) = (callback, user);
    }

    pub fn debug_message_control(
        &mut self,
        source: u32,
        kind: u32,
        severity: u32,
        count: usize,
        ids: Address,
        enabled: bool,
    ) -> GlResult {
        fn chosen<T: Token>(gl: &Context, token: u32, what: &str) -> GlResult<Option<u32>> {
            (token != gl::DONT_CARE).then(|| T::decode(token, &gl.profile, what).map(T::token)).transpose()
        }
        let (source, kind) = (chosen::<Source>(self, source, "source")?, chosen::<Kind>(self, kind, "type")?);
        let severity = chosen::<Severity>(self, severity, "severity")?;
        let names_ids = source.is_some() && kind.is_some() && severity.is_none();
        require!(count == 0 || names_ids, InvalidOperation, "ids need a source, a type, and GL_DONT_CARE as severity");
        let ids = self.client.read::<u32>(ids, count)?;
        let debug = &mut self.debug;
        debug.filters.try_reserve(count)?;
        debug.control_calls += 1;
        for id in ids.into_iter().map(Some).chain((count == 0).then_some(None)) {
            debug.filters.insert(Selector([source, kind, severity, id]), (debug.control_calls, enabled));
        }
        Ok(())
    }

    pub fn debug_message_insert(
        &mut self,
        source: Source,
        kind: Kind,
        id: u32,
        severity: Severity,
        length: i32,
        text: Address,
    ) -> GlResult {
        require_program_source(source)?;
        let text = self.read_text(length, text, MAX_MESSAGE_LENGTH)?;
        self.debug.send(Header { source, kind, id, severity }, || text);
        Ok(())
    }

    pub fn push_debug_group(&mut self, source: Source, id: u32, length: i32, text: Address) -> GlResult {
        require_program_source(source)?;
        let text = self.read_text(length, text, MAX_MESSAGE_LENGTH)?;
        let debug = &mut self.debug;
        require!(debug.groups.len() + 1 < MAX_GROUP_DEPTH, StackOverflow, "the stack is full at {MAX_GROUP_DEPTH}");
        let header = Header { source, kind: Kind::PushGroup, id, severity: Severity::Notification };
        debug.send(header, || text.clone());
        debug.groups.push(Group { header, text, outer_filters: debug.filters.clone() });
        Ok(())
    }

    pub fn pop_debug_group(&mut self) -> GlResult {
        let Some(Group { header, text, outer_filters }) = self.debug.groups.pop() else {
            return fail!(StackUnderflow, "no debug group has been pushed");
        };
        self.debug.filters = outer_filters;
        self.debug.send(Header { kind: Kind::PopGroup, ..header }, || text);
        Ok(())
    }

    #[expect(clippy::too_many_arguments, reason = "these are glGetDebugMessageLog's")]
    pub fn get_debug_message_log(
        &mut self,
        count: u32,
        room: i32,
        sources: Address,
        kinds: Address,
        ids: Address,
        severities: Address,
        lengths: Address,
        texts: Address,
    ) -> GlResult<u32> {
        require!(room >= 0 || texts.is_null(), InvalidValue, "bufSize {room} is negative");
        let (mut taken, mut used) = (0, 0);
        while let Some((header, text)) = self.debug.log.front().filter(|_| taken < count) {
            if !texts.is_null() {
                if used + text.len() > room as usize {
                    break;
                }
                self.client.write(texts.offset(used)?, text)?;
                used += text.len();
            }
            let values =
                [header.source.token(), header.kind.token(), header.id, header.severity.token(), text.len() as u32];
            for (array, value) in [sources, kinds, ids, severities, lengths].into_iter().zip(values) {
                if !array.is_null() {
                    self.client.write(array.offset(4 * taken as usize)?, &[value])?;
                }
            }
            self.debug.log.pop_front();
            taken += 1;
        }
        Ok(taken)
    }

    pub(in crate::context) fn debug_state(&self, pname: Pname) -> Option<Values> {
        Some(Values::count(match pname.0 {
            gl::DEBUG_LOGGED_MESSAGES => self.debug.log.len(),
            gl::DEBUG_NEXT_LOGGED_MESSAGE_LENGTH => self.debug.log.front().map_or(0, |(_, text)| text.len()),
            gl::DEBUG_GROUP_STACK_DEPTH => self.debug.groups.len() + 1,
            gl::MAX_DEBUG_MESSAGE_LENGTH => MAX_MESSAGE_LENGTH,
            gl::MAX_DEBUG_LOGGED_MESSAGES => MAX_LOGGED_MESSAGES,
            gl::MAX_DEBUG_GROUP_STACK_DEPTH => MAX_GROUP_DEPTH,
            gl::MAX_LABEL_LENGTH => super::labels::MAX_LABEL_LENGTH,
            _ => return None,
        }))
    }

    pub(in crate::context) fn debug_address(&self, pname: Pname) -> Option<Address> {
        match pname.0 {
            gl::DEBUG_CALLBACK_FUNCTION => Some(Address(self.debug.callback.map_or(0, |callback| callback as usize))),
            gl::DEBUG_CALLBACK_USER_PARAM => Some(self.debug.user),
            _ => None,
        }
    }
}
