//! The questions that a suspect was asked last.

use std::collections::VecDeque;

use crate::judge::Question;

/// The newest at the back.
#[derive(Default)]
pub(super) struct History {
    questions: VecDeque<Question>,
    bytes: usize,
}

impl History {
    const QUESTIONS: usize = 2000;
    const BYTES: usize = 200_000;
    const BYTES_IN_A_ROW: usize = 2000;

    pub(super) fn push(&mut self, question: Question) {
        self.bytes += question.text.len();
        self.questions.push_back(question);
        while self.questions.len() > Self::QUESTIONS || self.bytes > Self::BYTES {
            self.bytes -= self
                .questions
                .pop_front()
                .map_or(0, |oldest| oldest.text.len());
        }
    }

    pub(super) fn last(&self, count: u64) -> impl DoubleEndedIterator<Item = &Question> {
        self.questions
            .iter()
            .skip(self.questions.len().saturating_sub(count as usize))
    }

    /// As many of the last `count` questions as fit a row, the oldest first.
    pub(super) fn excerpt(&self, count: u64) -> String {
        let mut room = Self::BYTES_IN_A_ROW;
        let fitting = self.last(count).rev().map_while(|question| {
            room = room.checked_sub(question.text.len() + 1)?;
            Some(&*question.text)
        });
        let texts: Vec<&str> = fitting.collect();
        let shown = texts
            .iter()
            .rev()
            .map(|text| format!("\n{text}"))
            .collect::<String>();
        format!(
            "sent before it in that process ({count}, the last {} shown):{shown}",
            texts.len()
        )
    }
}
