//! Taking the terminal over, and giving it back whatever happens.

use std::io::{self, Write};
use std::sync::Mutex;

use crossterm::event::{
    DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture,
};
use crossterm::terminal::{
    self, Clear, ClearType, DisableLineWrap, EnableLineWrap, EnterAlternateScreen,
    LeaveAlternateScreen,
};
use crossterm::{cursor, execute, queue};

use crate::explorer::Size;

/// For a terminal that does not know its own.
const USUAL_SIZE: Size = Size {
    width: 80,
    height: 24,
};

/// Whoever writes to the screen holds this, so that a signal does not give it back in the middle of a line.
static IS_TAKEN: Mutex<bool> = Mutex::new(false);

pub fn size() -> Size {
    match terminal::size() {
        Ok((width @ 1.., height @ 1..)) => Size {
            width: width.into(),
            height: height.into(),
        },
        _ => USUAL_SIZE,
    }
}

pub struct Screen {
    /// What each row shows, so that only changes are sent.
    rows: Vec<String>,
}

impl Screen {
    pub fn take() -> io::Result<Self> {
        give_back_on_signals();
        let mut screen = Self { rows: Vec::new() };
        screen.enter()?;
        Ok(screen)
    }

    fn enter(&mut self) -> io::Result<()> {
        let mut is_taken = IS_TAKEN.lock().expect("no holder panics");
        terminal::enable_raw_mode()?;
        *is_taken = true;
        self.forget();
        // Pasted text must not be taken for keys.
        execute!(
            io::stdout(),
            EnterAlternateScreen,
            DisableLineWrap,
            cursor::Hide,
            EnableMouseCapture,
            EnableBracketedPaste
        )
    }

    /// The next drawing sends every row.
    pub fn forget(&mut self) {
        self.rows.clear();
    }

    pub fn draw(&mut self, rows: Vec<String>) -> io::Result<()> {
        let is_new = |&(index, row): &(usize, &String)| self.rows.get(index) != Some(row);
        write_rows(rows.iter().enumerate().filter(is_new))?;
        self.rows = rows;
        Ok(())
    }

    /// What Ctrl-Z does where the terminal is not taken over.
    pub fn suspend(&mut self) -> io::Result<()> {
        give_back(&mut IS_TAKEN.lock().expect("no holder panics"));
        #[cfg(unix)]
        signal_hook::low_level::raise(signal_hook::consts::SIGTSTP)?;
        self.enter()
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        give_back(&mut IS_TAKEN.lock().expect("no holder panics"));
    }
}

pub fn write_rows<'a>(rows: impl Iterator<Item = (usize, &'a String)>) -> io::Result<()> {
    let mut bytes = Vec::new();
    for (index, row) in rows {
        queue!(
            bytes,
            cursor::MoveTo(0, index as u16),
            Clear(ClearType::CurrentLine)
        )?;
        bytes.extend(row.as_bytes());
    }
    let _held = IS_TAKEN.lock().expect("no holder panics");
    let mut out = io::stdout().lock();
    out.write_all(&bytes)?;
    out.flush()
}

/// A terminal that refuses this is gone, so there is nobody to tell.
fn give_back(is_taken: &mut bool) {
    if std::mem::take(is_taken) {
        _ = execute!(
            io::stdout(),
            DisableBracketedPaste,
            DisableMouseCapture,
            cursor::Show,
            EnableLineWrap,
            LeaveAlternateScreen
        );
        _ = terminal::disable_raw_mode();
    }
}

/// The signals still end the process, with the status that they would have given it.
#[cfg(unix)]
pub fn give_back_on_signals() {
    use signal_hook::consts::{SIGHUP, SIGQUIT, SIGTERM};
    static LISTENING: std::sync::Once = std::sync::Once::new();
    LISTENING.call_once(|| {
        let Ok(mut signals) = signal_hook::iterator::Signals::new([SIGHUP, SIGQUIT, SIGTERM])
        else {
            return;
        };
        std::thread::spawn(move || {
            for signal in signals.forever() {
                let mut is_taken = IS_TAKEN.lock().expect("no holder panics");
                give_back(&mut is_taken);
                // The pager takes the keyboard without the screen.
                _ = terminal::disable_raw_mode();
                _ = signal_hook::low_level::emulate_default_handler(signal);
            }
        });
    });
}

#[cfg(not(unix))]
pub fn give_back_on_signals() {}
