//! Reading and writing what users have and want.
