//! Reading text files in the encodings that people save them in (feature `files`).
