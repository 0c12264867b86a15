//! Changes to an ns-2 script or a program.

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

    /// What has been typed in the editor.
    pub fn take_code(&mut self, text: &str) {
        let outcome = match self.scenario().program() {
            Some(_) => self.player.edit_program(text).map_err(cause),
            None => self.edit_script(&|script| text.clone_into(&mut script.text)),
        };
        if let Err(cause) = outcome {
            self.complain(format!("This text is not kept: {cause}."));
        }
    }

    /// Shows a line of the text.
    pub fn reveal(&mut self, line: u32) {
        self.look.revealed = (line, self.look.revealed.1 + 1);
        self.show(if self.scenario().program().is_some() { View::Code } else { View::Script });
    }
}
