//! Macros that compile only while an item has the shape that they are given.

use std::marker::PhantomData;

/// The type of a field, with no coercion to hide a change.
pub fn type_of<T>(_: &T) -> PhantomData<T> {
    PhantomData
}

/// Two names of one type.
macro_rules! same {
    ($($alias:ty = $type:ty;)*) => {$(
        const _: Option<fn($alias) -> $type> = Some(std::convert::identity);
    )*};
}

/// Constants, and functions that coerce to a pointer.
macro_rules! typed {
    ($($item:path: $type:ty;)*) => {$(
        const _: $type = $item;
    )*};
}

/// Functions that no pointer describes, by a wrapper with the same bounds.
macro_rules! generic {
    ($($($path:ident)::+ $([$($bounds:tt)*])? ($($name:ident: $type:ty),*) -> $result:ty;)*) => {$(
        const _: () = {
            fn _wrapper<$($($bounds)*)?>($($name: $type),*) -> $result {
                $($path)::+($($name),*)
            }
        };
    )*};
}

macro_rules! implements {
    ($($type:ty: [$($bounds:tt)*];)*) => {$(
        const _: fn(&$type) = {
            fn bounded<T: $($bounds)*>(_: &T) {}
            bounded::<$type>
        };
    )*};
}

/// The public fields of structs that may gain more.
macro_rules! fields {
    ($($struct:ty { $($name:tt: $type:ty),* })*) => {$(
        const _: fn(&$struct) = |value| {
            $(let _: std::marker::PhantomData<$type> = crate::shapes::type_of(&value.$name);)*
        };
    )*};
}

/// Structs that users build by a literal, which therefore cannot gain a field.
macro_rules! structs {
    ($($struct:ty { $($name:ident: $type:ty),* })*) => {$(
        fields! { $struct { $($name: $type),* } }
        const _: fn($($type),*) -> $struct = |$($name),*| {
            type Struct = $struct;
            Struct { $($name),* }
        };
    )*};
}

/// One variant. If its fields end in `..`, it may gain more.
macro_rules! variant {
    ($enum:ident $variant:ident) => {
        let _: $enum = $enum::$variant;
    };
    ($enum:ident $variant:ident ($($type:ty),*)) => {
        let _: fn($($type),*) -> $enum = $enum::$variant;
    };
    ($enum:ident $variant:ident { $($name:ident: $type:ty,)* .. }) => {
        let _: fn(&$enum) = |value| {
            if let $enum::$variant { $($name,)* .. } = value {
                $(let _: std::marker::PhantomData<$type> = crate::shapes::type_of($name);)*
            }
        };
    };
    ($enum:ident $variant:ident { $($name:ident: $type:ty),* }) => {
        variant!($enum $variant { $($name: $type,)* .. });
        let _: fn($($type),*) -> $enum = |$($name),*| $enum::$variant { $($name),* };
    };
}

/// The variants of enums that may gain more.
macro_rules! variants {
    ($($enum:ty { $($name:ident $(($($tuple:tt)*))? $({$($fields:tt)*})?),* })*) => {$(
        const _: fn() = || {
            type Enum = $enum;
            $(variant!(Enum $name $(($($tuple)*))? $({$($fields)*})?);)*
        };
    )*};
}

/// Enums that users match without a wildcard, which therefore cannot gain a variant.
macro_rules! enums {
    ($($enum:ty { $($name:ident $(($($tuple:tt)*))? $({$($fields:tt)*})?),* })*) => {$(
        variants! { $enum { $($name $(($($tuple)*))? $({$($fields)*})?),* } }
        const _: fn(&$enum) -> &str = |value| {
            type Enum = $enum;
            match value {
                $(Enum::$name { .. } => stringify!($name),)*
            }
        };
    )*};
}
