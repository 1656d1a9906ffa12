//! The entries of least rank, gathered without sorting them all.

pub struct Shortlist<T> {
    entries: Vec<(f32, T)>,
    room: usize,
    /// An entry must rank under this.
    pub border: f32,
}

impl<T> Shortlist<T> {
    pub fn new(room: usize) -> Self {
        Shortlist { entries: Vec::new(), room, border: f32::INFINITY }
    }

    #[inline]
    pub fn offer(&mut self, rank: f32, entry: T) {
        if rank < self.border {
            self.entries.push((rank, entry));
            if self.entries.len() > self.room + self.room / 2 {
                self.trim();
            }
        }
    }

    pub fn has_dropped(&self) -> bool {
        self.border.is_finite()
    }

    fn trim(&mut self) {
        if self.entries.len() > self.room {
            self.border = self.entries.select_nth_unstable_by(self.room, |a, b| a.0.total_cmp(&b.0)).1.0;
            self.entries.truncate(self.room);
        }
    }

    /// Forgets what it has dropped, so that any entry may come in again.
    pub fn reopen(&mut self) {
        self.border = f32::INFINITY;
    }

    /// Takes the entries out, the best first.
    pub fn take_sorted(&mut self) -> Vec<(f32, T)> {
        self.trim();
        self.entries.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        std::mem::take(&mut self.entries)
    }
}
