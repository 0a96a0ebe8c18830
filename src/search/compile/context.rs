//! What every part of one query's compilation shares.

use super::expansions::Expansions;
use super::ordinary::Ordinary;
use super::settings::Settings;

pub(super) struct Context<'a> {
    pub settings: &'a Settings,
    pub ordinary: Ordinary<'a>,
    pub expansions: Expansions<'a>,
}

impl<'a> Context<'a> {
    pub fn new(settings: &'a Settings, expansions: Expansions<'a>) -> Self {
        Self { settings, ordinary: Ordinary::new(settings), expansions }
    }
}
