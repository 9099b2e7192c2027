//! Occlusion queries (OpenGL 1.5, sections 4.1.7 and 6.1.12).

use super::{Context, Names};
use crate::api::{Address, GlResult, Pname, Values, fail, gl, require, token_enum};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

/// Results saturate at what a GLuint holds.
const COUNTER_BITS: u32 = 32;

token_enum! {
    pub enum QueryTarget { SamplesPassed = SAMPLES_PASSED }
}

#[derive(Default)]
pub struct Queries {
    pub objects: Names<Arc<AtomicU64>>,
    /// 0 when no query is active.
    active: u32,
}

impl Context {
    pub fn gen_queries(&mut self, count: usize) -> GlResult<Vec<u32>> {
        self.queries.objects.generate(count)
    }

    pub fn is_query(&mut self, name: u32) -> bool {
        self.queries.objects.get(name).is_some()
    }

    pub fn delete_queries(&mut self, count: usize, names: Address) -> GlResult {
        for name in self.client.read::<u32>(names, count)?.into_iter().filter(|&name| name != 0) {
            if name == self.queries.active {
                self.end_query(QueryTarget::SamplesPassed)?;
            }
            self.queries.objects.remove(name);
        }
        Ok(())
    }

    pub fn begin_query(&mut self, _: QueryTarget, name: u32) -> GlResult {
        require!(self.queries.active == 0, InvalidOperation, "query {} is still active", self.queries.active);
        require!(name != 0, InvalidOperation, "0 is not a query's name");
        // A new counter, since queued draws may still add to the old one.
        let counter = Arc::<AtomicU64>::default();
        *self.queries.objects.get_or_create(name, Arc::default) = counter.clone();
        *self.state.samples_passed.edit() = Some(counter);
        self.queries.active = name;
        Ok(())
    }

    pub fn end_query(&mut self, _: QueryTarget) -> GlResult {
        require!(std::mem::take(&mut self.queries.active) != 0, InvalidOperation, "no query is active");
        *self.state.samples_passed.edit() = None;
        Ok(())
    }

    pub fn get_query(&mut self, _: QueryTarget, pname: Pname) -> GlResult<Values> {
        match pname.0 {
            gl::CURRENT_QUERY => Ok(Values::one(self.queries.active)),
            gl::QUERY_COUNTER_BITS => Ok(Values::one(COUNTER_BITS)),
            _ => pname.unknown(),
        }
    }

    pub fn get_query_object(&mut self, name: u32, pname: Pname) -> GlResult<Values> {
        let Some(counter) = self.queries.objects.get(name).cloned() else {
            return fail!(InvalidOperation, "{name} is not a query that has been begun");
        };
        require!(name != self.queries.active, InvalidOperation, "query {name} is still active");
        match pname.0 {
            gl::QUERY_RESULT => {
                self.finish_drawing();
                Ok(Values::one(counter.load(Ordering::Acquire) as f64))
            }
            // Reading the result does whatever drawing is left, so there is never a reason to ask again.
            gl::QUERY_RESULT_AVAILABLE => Ok(Values::one(true)),
            _ => pname.unknown(),
        }
    }
}
