//! The methods by which released programs give and use a problem's abilities. Each reads its field in a group.
//!
//! They must be members of `Problem`, and are written here so that the trait's own file shows the rules.

macro_rules! released_methods {
    () => {
        #[doc(hidden)]
        #[deprecated = "give it in `FOR_OPTIMUM`, and call `abilities::fast_optimum`"]
        fn fast_optimum(
            &self,
            requests: &[Self::Request],
            budget: u64,
        ) -> Option<crate::Optimum<Self::Move>> {
            (Self::FOR_OPTIMUM.fast_optimum)(self, requests, budget)
        }

        #[doc(hidden)]
        #[deprecated = "give it in `FOR_OPTIMUM`, and call `abilities::streamed_optimum`"]
        fn streamed_optimum<'a>(
            &'a self,
            requests: &'a [Self::Request],
        ) -> Option<Box<dyn Iterator<Item = Self::Move> + 'a>> {
            (Self::FOR_OPTIMUM.streamed_optimum)(self, requests)
        }

        #[doc(hidden)]
        #[deprecated = "give it in `FOR_OPTIMUM`, and call `abilities::turns_to_settle`"]
        fn turns_to_settle(&self, cycle: &[Self::Request]) -> Option<usize> {
            (Self::FOR_OPTIMUM.turns_to_settle)(self, cycle)
        }

        #[doc(hidden)]
        #[deprecated = "give it in `FOR_OPTIMUM`, and call `abilities::distance`"]
        #[inline]
        fn distance(&self, from: &Self::Config, to: &Self::Config) -> Option<Num> {
            (Self::FOR_OPTIMUM.distance)(self, from, to)
        }

        #[doc(hidden)]
        #[deprecated = "give it in `FOR_PROOFS`, and call `abilities::key`"]
        #[inline]
        fn key(&self, config: &Self::Config, key: &mut crate::Key) {
            (Self::FOR_PROOFS.key)(self, config, key)
        }

        #[doc(hidden)]
        #[deprecated = "give it in `FOR_PROOFS`, and call `abilities::symmetry`"]
        fn symmetry(&self) -> crate::Symmetry {
            (Self::FOR_PROOFS.symmetry)(self)
        }

        #[doc(hidden)]
        #[deprecated = "give it in `FOR_PROOFS`, and call `abilities::move_to`"]
        fn move_to(
            &self,
            from: &Self::Config,
            request: &Self::Request,
            to: &Self::Config,
        ) -> Option<Self::Move> {
            (Self::FOR_PROOFS.move_to)(self, from, request, to)
        }

        #[doc(hidden)]
        #[deprecated = "give it in `FOR_PROOFS`, and call `abilities::offline_view`"]
        fn offline_view(&self) -> Self {
            (Self::FOR_PROOFS.offline_view)(self)
        }

        #[doc(hidden)]
        #[deprecated = "give it in `FOR_PROOFS`, and call `abilities::is_opaque`"]
        #[inline]
        fn is_opaque(&self, config: &Self::Config) -> bool {
            (Self::FOR_PROOFS.is_opaque)(self, config)
        }

        #[doc(hidden)]
        #[deprecated = "give it in `FOR_SEARCH`, and call `abilities::search_hints`"]
        fn search_hints(&self) -> crate::SearchHints {
            (Self::FOR_SEARCH.search_hints)(self)
        }

        #[doc(hidden)]
        #[deprecated = "give it in `FOR_SEARCH`, and call `abilities::least_cost`"]
        #[inline]
        fn least_cost(&self, config: &Self::Config, request: &Self::Request) -> Num {
            (Self::FOR_SEARCH.least_cost)(self, config, request)
        }

        #[doc(hidden)]
        #[deprecated = "give it in `FOR_SEARCH`, and call `abilities::nearby`"]
        fn nearby(&self, request: &Self::Request, larger: bool) -> Vec<Self::Request> {
            (Self::FOR_SEARCH.nearby)(self, request, larger)
        }
    };
}

pub(super) use released_methods;
