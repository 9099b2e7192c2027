//! Sampler objects (OpenGL ES 3.0, section 3.8.2).

use crate::api::{Address, GlResult, Params, Pname, Values, fail, gl::*, require};
use crate::context::Context;
use crate::shader::limits::COMBINED_IMAGE_UNITS;
use crate::texture::{Parameters, Shape};
use parking_lot::Mutex;
use std::sync::Arc;

pub struct SamplerObject {
    pub name: u32,
    /// Only those that `check_name` accepts ever change.
    pub parameters: Mutex<Parameters>,
}

fn check_name(pname: Pname) -> GlResult {
    match pname.0 {
        TEXTURE_MAG_FILTER | TEXTURE_MIN_FILTER | TEXTURE_WRAP_S | TEXTURE_WRAP_T | TEXTURE_WRAP_R => Ok(()),
        TEXTURE_MIN_LOD | TEXTURE_MAX_LOD | TEXTURE_COMPARE_MODE | TEXTURE_COMPARE_FUNC => Ok(()),
        TEXTURE_MAX_ANISOTROPY => Ok(()),
        _ => pname.unknown(),
    }
}

impl Context {
    pub(super) fn sampler_on(&self, unit: usize) -> Option<&SamplerObject> {
        self.textures.samplers.get(unit)?.as_deref()
    }

    fn find_sampler(&self, name: u32) -> GlResult<Arc<SamplerObject>> {
        let found = self.shared.textures.samplers.lock().get(name).cloned();
        found.map_or_else(|| fail!(InvalidOperation, "{name} is not a name from glGenSamplers"), Ok)
    }

    pub fn gen_samplers(&mut self, count: usize) -> GlResult<Vec<u32>> {
        let mut table = self.shared.textures.samplers.lock();
        let names = table.generate(count)?;
        for &name in &names {
            let parameters = Parameters::initial(Shape::D2).into();
            table.get_or_create(name, || Arc::new(SamplerObject { name, parameters }));
        }
        Ok(names)
    }

    pub fn is_sampler(&mut self, name: u32) -> bool {
        self.shared.textures.samplers.lock().get(name).is_some()
    }

    pub fn delete_samplers(&mut self, count: usize, names: Address) -> GlResult {
        for name in self.client.read::<u32>(names, count)? {
            let Some(sampler) = self.shared.textures.samplers.lock().remove(name) else { continue };
            for binding in &mut self.textures.samplers {
                self.textures.rebound |= binding.take_if(|bound| Arc::ptr_eq(bound, &sampler)).is_some();
            }
        }
        Ok(())
    }

    pub fn bind_sampler(&mut self, unit: u32, name: u32) -> GlResult {
        let unit = unit as usize;
        require!(unit < COMBINED_IMAGE_UNITS, InvalidValue, "unit {unit} is not below {COMBINED_IMAGE_UNITS}");
        let sampler = (name != 0).then(|| self.find_sampler(name)).transpose()?;
        self.textures.samplers.resize(COMBINED_IMAGE_UNITS, None);
        (self.textures.samplers[unit], self.textures.rebound) = (sampler, true);
        Ok(())
    }

    pub fn sampler_parameter(&mut self, name: u32, pname: Pname, value: Params) -> GlResult {
        let sampler = self.find_sampler(name)?;
        check_name(pname)?;
        let mut stored = sampler.parameters.lock();
        let mut new = *stored;
        self.set_parameter(&mut new, Shape::D2, pname, value)?;
        if std::mem::replace(&mut *stored, new) != new {
            self.note_edit();
        }
        Ok(())
    }

    pub fn get_sampler_parameter(&mut self, name: u32, pname: Pname) -> GlResult<Values> {
        let parameters = *self.find_sampler(name)?.parameters.lock();
        check_name(pname)?;
        self.parameter(parameters, pname)
    }
}
