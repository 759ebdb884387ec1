- M000SetupMission: setup
- M010FirstMission
#- M015RiskyMission
- M020SecondMission
