//! The `lp!` that users name, and the methods of the value it gives.

#[doc = include_str!("../docs/language.md")]
#[macro_export]
// Otherwise rustc reads the whole line of the call for each handle, and one line may hold a model.
#[collapse_debuginfo(no)]
macro_rules! lp {
    // `$crate` tells the procedural macro where this crate is, whatever the user has named it.
    ($($model:tt)*) => { $crate::__private::lp! { $crate; $($model)* } };
}

/// Makes the struct of handles that `lp!` defines stand in for its model.
#[doc(hidden)]
#[macro_export]
macro_rules! __lp_impls {
    ($name:ident { $model:ident $(, $family:ident: $type:ident)* }) => {
        impl<$($type),*> ::core::ops::Deref for $name<$($type),*> {
            type Target = $crate::Model;
            fn deref(&self) -> &$crate::Model {
                &self.$model
            }
        }
        impl<$($type),*> ::core::ops::DerefMut for $name<$($type),*> {
            fn deref_mut(&mut self) -> &mut $crate::Model {
                &mut self.$model
            }
        }
        impl<$($type),*> ::core::convert::From<$name<$($type),*>> for $crate::Model {
            fn from(__lp: $name<$($type),*>) -> Self {
                __lp.$model
            }
        }
        impl<$($type: ::core::clone::Clone),*> ::core::clone::Clone for $name<$($type),*> {
            #[allow(clippy::needless_update)]
            fn clone(&self) -> Self {
                Self {
                    $model: ::core::clone::Clone::clone(&self.$model),
                    $($family: ::core::clone::Clone::clone(&self.$family),)*
                    ..*self
                }
            }
        }
        impl<$($type),*> ::core::fmt::Debug for $name<$($type),*> {
            fn fmt(&self, __f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Debug::fmt(&self.$model, __f)
            }
        }
        impl<$($type),*> ::core::fmt::Display for $name<$($type),*> {
            fn fmt(&self, __f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Display::fmt(&self.$model, __f)
            }
        }
        // Through `DerefMut` alone, the borrow checker would refuse `lp.maximize(lp.x)`.
        impl<$($type),*> $name<$($type),*> {
            $crate::__lp_impls! { @forward $model
                add_constraint(
                    __name: impl ::core::convert::AsRef<::core::primitive::str>,
                    __relation: $crate::Relation
                ) -> $crate::Constraint;
                remove(__items: impl $crate::Items) -> ();
                minimize(__objective: impl ::core::convert::Into<$crate::Expr>) -> ();
                maximize(__objective: impl ::core::convert::Into<$crate::Expr>) -> ();
                then_minimize(__objective: impl ::core::convert::Into<$crate::Expr>) -> ();
                then_maximize(__objective: impl ::core::convert::Into<$crate::Expr>) -> ();
                set_bounds(
                    __item: impl ::core::convert::Into<$crate::Item>,
                    __bounds: impl $crate::Bounds
                ) -> ();
                set_rhs(__row: $crate::Constraint, __value: impl $crate::Scalar) -> ();
                set_cost(__column: $crate::Variable, __value: impl $crate::Scalar) -> ();
                set_coefficient(
                    __row: $crate::Constraint,
                    __column: $crate::Variable,
                    __value: impl $crate::Scalar
                ) -> ();
                set_integer(__column: $crate::Variable, __integer: ::core::primitive::bool) -> ();
            }
        }
    };
    (@forward $model:ident $($method:ident($($argument:ident: $type:ty),*) -> $result:ty;)*) => {$(
        fn $method(&mut self, $($argument: $type),*) -> $result {
            self.$model.$method($($argument),*)
        }
    )*};
}
