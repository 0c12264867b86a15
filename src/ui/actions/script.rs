//! Changes to an ns-2 script.

use crate::scenario::ScriptSpec;
use crate::ui::state::{State, View, cause};

impl State {
    pub fn edit_script(&mut self, change: &dyn Fn(&mut ScriptSpec)) -> Result<(), String> {
        let request = self.player.script().and_then(|script| script.world.requested_scheduler());
        self.player
            .edit(|scenario| scenario.script_mut().into_iter().for_each(change))
            .map_err(cause)?;
        if self.player.is_busy()
            || self.player.script().and_then(|script| script.world.requested_scheduler()) != request
        {
            self.player.heed_script();
        }
        Ok(())
    }

    /// Shows a line of the script.
    pub fn reveal(&mut self, line: u32) {
        self.look.revealed = (line, self.look.revealed.1 + 1);
        self.show(View::Script);
    }
}
