# Main missions run in this order. Put # in front of one to leave it out.
- M00SetupMission: setup
- M01LeaveStartBoxMission
- M02FetchCubeMission
- M03DeliverCubeMission
- M04ReturnHomeMission
- M999ShutdownMission: shutdown
