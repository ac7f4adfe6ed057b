//! An arbiter and a device print as what a host can ask of them, and not as their tables.

use core::fmt::{Debug, Formatter, Result};

use crate::bits::Set;
use crate::{Arbiter, Device, DeviceView, Object, Resource, Word};

/// Prints as a function says.
struct With<F: Fn(&mut Formatter<'_>) -> Result>(F);

impl<F: Fn(&mut Formatter<'_>) -> Result> Debug for With<F> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        self.0(f)
    }
}

/// A set of adapters, as a list on one line.
fn ordinals(adapters: u32) -> impl Debug {
    let list = With(move |f| f.debug_list().entries(adapters.members()).finish());
    With(move |f| write!(f, "{list:?}"))
}

impl<const A: usize, const O: usize, const D: usize, S: Word> Debug for Arbiter<A, O, D, S> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let masters = (0..A).filter(|&adapter| {
            self.other_heads[adapter].any() && !self.adapters.subordinate.has(adapter)
        });
        let group = |master| (master, ordinals(self.span(master, true)));
        let object = |object: Object| Some((object.raw(), self.object_info(object).ok()?));
        let device = |device: Device| self.device(device).ok();
        let objects = With(|f| {
            let mut list = f.debug_list();
            for (handle, info) in self.objects().filter_map(object) {
                list.entry(&With(|f| {
                    f.debug_struct("Object")
                        .field("handle", &format_args!("{handle:#x}"))
                        .field("api", &info.api)
                        .field("quirks", &format_args!("{}", info.quirks))
                        .finish()
                }));
            }
            list.finish()
        });
        f.debug_struct("Arbiter")
            .field("adapters", &ordinals(self.present_adapters()))
            .field("groups", &With(|f| f.debug_map().entries(masters.clone().map(group)).finish()))
            .field("suspended", &self.is_suspended())
            .field("foreground", &format_args!("{:?}", self.foreground()))
            .field(
                "owner",
                &With(|f| match self.owner() {
                    Some(owner) => write!(f, "{:#x}", owner.object.raw()),
                    None => f.write_str("none"),
                }),
            )
            .field("objects", &objects)
            .field(
                "devices",
                &With(|f| f.debug_list().entries(self.devices().filter_map(device)).finish()),
            )
            .finish()
    }
}

impl<const A: usize, const O: usize, const D: usize, S: Word> Debug for DeviceView<'_, A, O, D, S> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let kinds = [Resource::DefaultPool, Resource::SwapChain, Resource::StateBlock];
        let counts = kinds.map(|kind| (kind, self.held(kind)));
        let kept = counts.into_iter().filter(|&(_, count)| count != 0);
        f.debug_struct("Device")
            .field("handle", &format_args!("{:#x}", self.handle().raw()))
            .field("object", &format_args!("{:#x}", self.object().raw()))
            .field("adapters", &ordinals(self.adapters()))
            .field("focus", &format_args!("{:?}", self.focus()))
            .field("mode", &self.mode())
            .field("occupying", &self.is_holding())
            .field("state", &self.state())
            .field("causes", &format_args!("{}", self.causes()))
            .field("keeps", &With(|f| f.debug_map().entries(kept.clone()).finish()))
            .finish()
    }
}
