//! The members by which released programs give and use an entry's abilities. Each reads its field in a group.
//!
//! They must be members of `Catalogued`. The catalogue asks through them, so that an override still counts.

macro_rules! released_members {
    () => {
        #[doc(hidden)]
        #[deprecated = "give it in `FOR_COMMANDS`"]
        const SIZE: Option<&str> = Self::FOR_COMMANDS.size;

        #[doc(hidden)]
        #[deprecated = "give it in `FOR_FILES`"]
        const SIZED: bool = Self::FOR_FILES.with_objects.is_some();

        #[doc(hidden)]
        #[deprecated = "give it in `FOR_FILES`"]
        const COLUMNS: &[&str] = Self::FOR_FILES.columns;

        #[doc(hidden)]
        #[deprecated = "give it in `FOR_FILES`"]
        fn with_objects(self, objects: Vec<(u64, crate::Num)>, names: crate::format::Names) -> Self {
            match Self::FOR_FILES.with_objects {
                Some(with_objects) => with_objects(self, objects, names),
                None => self,
            }
        }

        #[doc(hidden)]
        #[deprecated = "give it in `FOR_FILES`"]
        fn text_formats() -> Vec<TextFormat> {
            (Self::FOR_FILES.text_formats)()
        }

        #[doc(hidden)]
        #[deprecated = "give it in `FOR_FILES`"]
        fn trace_line(&self, time: usize, request: &Self::Request) -> Option<(&'static str, String)> {
            (Self::FOR_FILES.trace_line)(self, time, request)
        }

        #[doc(hidden)]
        #[deprecated = "give it in `FOR_COMMANDS`"]
        fn resized(&self, fields: &Fields) -> Result<Self> {
            (Self::FOR_COMMANDS.resized)(self, fields)
        }

        #[doc(hidden)]
        #[deprecated = "give it in `FOR_COMMANDS`"]
        fn methods() -> Vec<Solver<Self>> {
            (Self::FOR_COMMANDS.methods)()
        }

        #[doc(hidden)]
        #[deprecated = "give it in `FOR_COMMANDS`"]
        fn for_opt(&self) -> Option<(Self, &'static str)> {
            (Self::FOR_COMMANDS.for_opt)(self)
        }

        #[doc(hidden)]
        #[deprecated = "give it in `FOR_COMMANDS`"]
        fn picture(&self, config: &Self::Config, names: &crate::format::Names) -> Picture {
            (Self::FOR_COMMANDS.picture)(self, config, names)
        }

        #[doc(hidden)]
        #[deprecated = "give it in `FOR_Z3`"]
        fn schedules(&self, requests: &[Self::Request]) -> Result<crate::z3::Schedules<Self>> {
            (Self::FOR_Z3.schedules)(self, requests)
        }

        #[doc(hidden)]
        #[deprecated = "give it in `FOR_Z3`"]
        fn samples(seed: u64) -> Result<Vec<(&'static str, crate::z3::Sample)>> {
            (Self::FOR_Z3.samples)(seed)
        }
    };
}

pub(super) use released_members;
