# Main missions run in this order. Put # in front of one to leave it out.
- M00SetupMission: setup
- M01LeaveStartBoxMission
- M999ShutdownMission: shutdown
