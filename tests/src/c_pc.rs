//! Drives the C functions of an emulated PC.

use std::ffi::{CStr, CString};

use vidarb_ffi::*;

use crate::c_abi::CArbiter;

/// An arbiter and its monitors, as a C program would declare them.
pub struct CPc(pub CArbiter, pub Box<vidarb_monitors>);

impl CPc {
    pub fn blank() -> Self {
        let (guest, state) = (vidarb_guest { state: [0; 40] }, [0; VIDARB_MONITORS_WORDS]);
        Self(CArbiter::default(), Box::new(vidarb_monitors { guest, state }))
    }

    pub fn new(monitors: u32) -> Self {
        let mut pc = Self::blank();
        pc.0.init(monitors);
        assert_eq!(unsafe { vidarb_monitors_init(pc.0.pointer(), &mut *pc.1) }, VIDARB_OK);
        pc
    }

    pub fn claim(&mut self, monitor: u32, name: &str, on: u32) -> vidarb_status {
        let name = CString::new(name).unwrap();
        unsafe { vidarb_monitors_claim(self.0.pointer(), &mut *self.1, monitor, name.as_ptr(), on) }
    }

    pub fn showing(&mut self, monitor: u32) -> Option<String> {
        let mut name = c"unwritten".as_ptr();
        let status =
            unsafe { vidarb_monitors_showing(self.0.pointer(), &*self.1, monitor, &mut name) };
        assert_eq!(status, VIDARB_OK);
        (!name.is_null()).then(|| unsafe { CStr::from_ptr(name) }.to_str().unwrap().into())
    }

    pub fn polled(&mut self) -> Vec<u32> {
        let next = || {
            let mut monitor = 99;
            let status =
                unsafe { vidarb_monitors_poll(self.0.pointer(), &mut *self.1, &mut monitor) };
            (status != VIDARB_EMPTY).then_some(monitor)
        };
        std::iter::from_fn(next).take(40).collect()
    }

    pub fn save_in(&mut self, size: usize) -> Result<Vec<u8>, vidarb_status> {
        let (mut state, mut length) = (vec![0xA5; size], 0);
        let buffer = state.as_mut_ptr().cast();
        match unsafe {
            vidarb_monitors_save(self.0.pointer(), &mut *self.1, buffer, size, &mut length)
        } {
            VIDARB_OK => Ok(state[..length].into()),
            status => Err(status),
        }
    }

    pub fn save(&mut self) -> Vec<u8> {
        self.save_in(VIDARB_MONITORS_STATE_SIZE).unwrap()
    }

    pub fn restore(&mut self, state: &[u8], claims: u32) -> vidarb_status {
        let (bytes, length) = (state.as_ptr().cast(), state.len());
        unsafe { vidarb_monitors_restore(self.0.pointer(), &mut *self.1, bytes, length, claims) }
    }

    pub fn owner_window(&mut self) -> u64 {
        let (mut object, mut window) = (0, 9);
        unsafe { vidarb_owner(self.0.pointer(), &mut object, &mut window) };
        window
    }
}
