//! Any text is either refused at a place inside it, or read as a grammar that is written back
//! without loss.

#![no_main]

use ll1_core::notation::{read, write};

libfuzzer_sys::fuzz_target!(|text: &str| {
    match read(text) {
        Ok(reading) => {
            let places = reading.productions.iter().chain(&reading.heads);
            for place in places.chain(reading.notes.iter().map(|note| &note.place)) {
                assert!(text.get(place.bytes.clone()).is_some());
            }
            let written = write(&reading.grammar);
            let again = read(&written).expect("what is written can be read");
            assert_eq!(again.notes, [], "{written}");
            assert_eq!(write(&again.grammar), written);
        }
        Err(error) => {
            assert!(!error.faults.is_empty());
            assert!(error.faults.iter().all(|fault| text.get(fault.place.bytes.clone()).is_some()));
        }
    }
});
