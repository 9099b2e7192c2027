//! Sync objects (OpenGL ES 3.0, section 5.2). Making a fence waits for the drawing before it, so that any thread can
//! find it signalled without the help of the context that made it.

use super::Context;
use crate::api::{Address, GlResult, Pname, fail, gl, require};

impl Context {
    /// A GLsync holds the object's name.
    pub(super) fn sync_name(&self, sync: Address) -> GlResult<u32> {
        let name = u32::try_from(sync.0).ok().filter(|&name| self.shared.syncs.lock().get(name).is_some());
        name.map_or_else(|| fail!(InvalidValue, "{:#010x} is not a sync object", sync.0), Ok)
    }

    pub fn fence_sync(&mut self, condition: Pname, flags: u32) -> GlResult<Address> {
        if condition.0 != gl::SYNC_GPU_COMMANDS_COMPLETE {
            return condition.unknown();
        }
        require!(flags == 0, InvalidValue, "flags {flags:#010x} is not 0");
        self.finish_drawing();
        let mut syncs = self.shared.syncs.lock();
        let name = syncs.generate(1)?[0];
        syncs.get_or_create(name, || ());
        Ok(Address(name as usize))
    }

    pub fn is_sync(&mut self, sync: Address) -> bool {
        self.sync_name(sync).is_ok()
    }

    pub fn delete_sync(&mut self, sync: Address) -> GlResult {
        if !sync.is_null() {
            let name = self.sync_name(sync)?;
            self.shared.syncs.lock().remove(name);
        }
        Ok(())
    }

    pub fn client_wait_sync(&mut self, sync: Address, flags: u32) -> u32 {
        let checked = match flags & !gl::SYNC_FLUSH_COMMANDS_BIT {
            0 => self.sync_name(sync),
            _ => fail!(InvalidValue, "flags {flags:#010x} has unknown bits"),
        };
        let Err(error) = checked else { return gl::ALREADY_SIGNALED };
        self.record_error("glClientWaitSync", error);
        gl::WAIT_FAILED
    }

    pub fn wait_sync(&mut self, sync: Address, flags: u32, timeout: u64) -> GlResult {
        self.sync_name(sync)?;
        require!(flags == 0, InvalidValue, "flags {flags:#010x} is not 0");
        require!(timeout == u64::MAX, InvalidValue, "timeout {timeout} is not GL_TIMEOUT_IGNORED");
        Ok(())
    }

    pub fn get_sync(&mut self, sync: Address, pname: Pname, room: usize, length: Address, to: Address) -> GlResult {
        self.sync_name(sync)?;
        let value = match pname.0 {
            gl::OBJECT_TYPE => gl::SYNC_FENCE,
            gl::SYNC_STATUS => gl::SIGNALED,
            gl::SYNC_CONDITION => gl::SYNC_GPU_COMMANDS_COMPLETE,
            gl::SYNC_FLAGS => 0,
            _ => return pname.unknown(),
        };
        let count = room.min(1);
        self.client.write(to, &[value][..count])?;
        if length.is_null() { Ok(()) } else { self.client.write(length, &[count as i32]) }
    }
}
